#include "support/pictures.hpp"

#include "common/environment.hpp"
#include "common/error.hpp"
#include "support/environment.hpp"
#include "support/srgb.hpp"

#include <algorithm>
#include <sstream>

namespace steps::test {
namespace {

namespace fs = std::filesystem;

void append(Picture& picture, const Pixel& pixel) {
    for (const int channel : {pixel.red, pixel.green, pixel.blue, pixel.alpha}) {
        picture.bytes.push_back(static_cast<std::uint8_t>(channel));
    }
}

std::string sizeOf(const Picture& picture) {
    return std::to_string(picture.width) + 'x' + std::to_string(picture.height);
}

/// Returns the line of the message that names the file.
std::string save(const Picture& picture, const std::string& name, const std::string& role) {
    const fs::path asked = getEnvironment("STEPS_PICTURES");
    const fs::path file = (asked.empty() ? buildFolder() / "failures" : asked) /
                          (name + '.' + driverName() + '.' + role + ".png");
    // A grader's build folder may be read-only, and the verdict matters more than the picture.
    try {
        fs::create_directories(file.parent_path());
        writePng(file, picture);
    } catch (const std::exception& error) {
        return '\n' + role + ": " + error.what();
    }
    return '\n' + role + ": " + file.string();
}

} // namespace

std::ostream& operator<<(std::ostream& stream, const Pixel& pixel) {
    return stream << '(' << pixel.red << ", " << pixel.green << ", " << pixel.blue << ", " << pixel.alpha
                  << ')';
}

int distance(const Pixel& a, const Pixel& b) {
    return std::max({std::abs(a.red - b.red), std::abs(a.green - b.green), std::abs(a.blue - b.blue),
                     std::abs(a.alpha - b.alpha)});
}

Pixel srgbPixel(double red, double green, double blue) {
    return {.red = srgbByte(red), .green = srgbByte(green), .blue = srgbByte(blue)};
}

Pixel pixelAt(const Picture& picture, std::uint32_t x, std::uint32_t y) {
    if (x >= picture.width || y >= picture.height) {
        throw Error{"expected a pixel at " + std::to_string(x) + ", " + std::to_string(y) +
                    ", but the picture is " + sizeOf(picture)};
    }
    const std::size_t at = 4 * (std::size_t{y} * picture.width + x);
    return {picture.bytes.at(at), picture.bytes.at(at + 1), picture.bytes.at(at + 2),
            picture.bytes.at(at + 3)};
}

Verdict matchesOracle(const Picture& actual, const Oracle& oracle, const std::string& name,
                      Tolerance tolerance) {
    Picture expected{.width = actual.width, .height = actual.height};
    Picture difference = expected;
    std::size_t judged = 0;
    std::size_t wrong = 0;
    int worstDistance = 0;
    std::ostringstream worst;
    for (std::uint32_t y = 0; y < actual.height; ++y) {
        for (std::uint32_t x = 0; x < actual.width; ++x) {
            const Pixel got = pixelAt(actual, x, y);
            const std::optional<Pixel> wanted = oracle(x, y);
            const int off = wanted ? distance(got, *wanted) : 0;
            judged += wanted ? 1 : 0;
            wrong += off > tolerance.channel ? 1 : 0;
            if (off > worstDistance) {
                worstDistance = off;
                worst.str("");
                worst << " The worst is at x " << x << ", y " << y << ": expected " << *wanted << ", got "
                      << got << '.';
            }
            append(expected, wanted.value_or(Pixel{.alpha = 0}));
            append(difference, off > tolerance.channel ? Pixel{.red = 128 + off / 2} : Pixel{});
        }
    }
    if (judged == 0) {
        return {false, name + ": no pixel of this " + sizeOf(actual) + " picture was compared."};
    }
    const std::string summary = name + ": " + std::to_string(wrong) + " of " + std::to_string(judged) +
                                " pixels are off by more than " + std::to_string(tolerance.channel) +
                                ", and " + std::to_string(tolerance.pixels) + " may be." + worst.str();
    if (wrong <= tolerance.pixels) {
        return {true, summary};
    }
    return {false, summary + save(expected, name, "expected") + save(actual, name, "actual") +
                       save(difference, name, "difference")};
}

Verdict matchesPicture(const Picture& actual, const Picture& expected, const std::string& name,
                       Tolerance tolerance) {
    if (actual.width != expected.width || actual.height != expected.height) {
        return {false, name + ": expected a picture of " + sizeOf(expected) + ", got " + sizeOf(actual) +
                           '.' + save(expected, name, "expected") + save(actual, name, "actual")};
    }
    return matchesOracle(
        actual, [&](std::uint32_t x, std::uint32_t y) { return pixelAt(expected, x, y); }, name, tolerance);
}

Verdict matchesReference(const Picture& actual, const std::string& name, Tolerance tolerance) {
    const fs::path file = sourceFolder() / "tests" / "references" / (name + ".png");
    if (getEnvironment("STEPS_WRITE_REFERENCES") == "1") {
        fs::create_directories(file.parent_path());
        writePng(file, actual);
    }
    if (!fs::exists(file)) {
        return {false, "there is no " + file.string() +
                           ". If the picture below is right, run this test with STEPS_WRITE_REFERENCES=1." +
                           save(actual, name, "actual")};
    }
    return matchesPicture(actual, readPicture(file), name, tolerance);
}

} // namespace steps::test
