#include "common/clock.hpp"
#include "common/color.hpp"
#include "common/error.hpp"
#include "common/files.hpp"
#include "common/picture_file.hpp"
#include "support/catch.hpp"
#include "support/srgb.hpp"

namespace steps::test {
namespace {

TEST_CASE("every sRGB byte is the encoding of its own light") {
    for (int byte = 0; byte < 256; ++byte) {
        CHECK(encodeSrgb(static_cast<float>(lightOf(byte))) == byte);
    }
    CHECK(encodeSrgb(-1) == 0);
    CHECK(encodeSrgb(2) == 255);
}

TEST_CASE("a clock with a frame limit steps by a sixtieth of a second") {
    Clock clock{2};
    CHECK(clock.seconds() == 0);
    clock.tick();
    CHECK(clock.seconds() == Approx(1.0 / 60));
    CHECK_FALSE(clock.finished());
    clock.tick();
    CHECK(clock.finished());
}

TEST_CASE("a picture survives PNG, and a file that is cut short is refused") {
    const TemporaryFolder folder;
    const std::filesystem::path file = folder.path() / "picture.png";
    const Picture picture{.width = 1, .height = 2, .bytes = {1, 2, 3, 4, 250, 251, 252, 253}};
    writePng(file, picture);
    CHECK(readPicture(file).height == 2);
    CHECK(readPicture(file).bytes == picture.bytes);

    writeFile(file, readFile(file).substr(0, 40));
    CHECK_THROWS_AS(readPicture(file), Error);
}

TEST_CASE("a file is read whole, whatever its length") {
    const TemporaryFolder folder;
    const std::string bytes(GENERATE(0u, 1u, 65'536u, 200'001u), '\0');
    writeFile(folder.path() / "file", bytes);
    CHECK(readFile(folder.path() / "file").size() == bytes.size());
}

#ifdef __linux__
TEST_CASE("a read that fails is an error, and not a short file") {
    // This opens, but nothing is mapped at its start.
    CHECK_THROWS_AS(readFile("/proc/self/mem"), Error);
}
#endif

TEST_CASE("a temporary folder goes, with all that it holds") {
    std::filesystem::path path;
    {
        const TemporaryFolder folder;
        path = folder.path();
        writeFile(path / "file", "text");
    }
    CHECK_FALSE(std::filesystem::exists(path));
}

} // namespace
} // namespace steps::test
