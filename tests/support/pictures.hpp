// Compares pictures. A failure saves the expected, actual and difference pictures in the build's failures/.
#pragma once

#include "common/picture_file.hpp"
#include "support/verdict.hpp"

#include <functional>
#include <optional>

namespace steps::test {

struct Pixel {
    int red = 0;
    int green = 0;
    int blue = 0;
    int alpha = 255;

    bool operator==(const Pixel&) const = default;
    friend std::ostream& operator<<(std::ostream& stream, const Pixel& pixel);
};

/// The largest difference in any channel.
int distance(const Pixel& a, const Pixel& b);

/// What an sRGB image stores for these amounts of light.
Pixel srgbPixel(double red, double green, double blue);
Pixel pixelAt(const Picture& picture, std::uint32_t x, std::uint32_t y);

struct Tolerance {
    /// How far any channel may be off, out of 255.
    int channel = 1;
    /// How many pixels may be further off than that.
    std::size_t pixels = 0;
};

/// Works out one pixel on the CPU. It returns nothing where drivers may differ, as on a triangle's edge.
using Oracle = std::function<std::optional<Pixel>(std::uint32_t x, std::uint32_t y)>;

/// `name` names the files that a failure saves. The oracle is asked about the picture's own size.
Verdict matchesOracle(const Picture& actual, const Oracle& oracle, const std::string& name,
                      Tolerance tolerance = {});
Verdict matchesPicture(const Picture& actual, const Picture& expected, const std::string& name,
                       Tolerance tolerance = {});

/// Compares with tests/references/<name>.png. With STEPS_WRITE_REFERENCES=1 it writes that file first.
Verdict matchesReference(const Picture& actual, const std::string& name, Tolerance tolerance = {});

} // namespace steps::test
