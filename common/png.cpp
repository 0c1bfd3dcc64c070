#include "common/png.hpp"

#include "common/error.hpp"
#include "common/files.hpp"

#include <stb_image_write.h>

#include <climits>
#include <string>

namespace steps {

constexpr int pngChannels = 4;

void writePng(const std::filesystem::path& file, const Picture& picture) {
    std::string encoded;
    const auto append = [](void* text, void* bytes, int size) {
        static_cast<std::string*>(text)->append(static_cast<const char*>(bytes), size);
    };
    // stb counts bytes in an int.
    if (picture.bytes.size() > INT_MAX / 4 * 3 ||
        stbi_write_png_to_func(append, &encoded, static_cast<int>(picture.width),
                               static_cast<int>(picture.height), pngChannels, picture.bytes.data(), 0) == 0) {
        throw Error{"cannot write " + file.string() + ": the picture is too large. Try a smaller size."};
    }
    writeFile(file, encoded);
}

} // namespace steps
