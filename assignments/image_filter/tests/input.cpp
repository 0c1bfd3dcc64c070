#include "oracle.hpp"

#include <algorithm>
#include <random>

namespace steps::test {

Picture makeInput(const FilterCase& input) {
    // The generator's own numbers are the same in every standard library. Its distributions are not.
    std::mt19937 random{input.seed};
    constexpr std::uint32_t patchSide = 7;
    const std::uint32_t patchesInRow = input.width / patchSide + 1;
    std::vector<std::uint32_t> patches(std::size_t{patchesInRow} * (input.height / patchSide + 1));
    std::ranges::generate(patches, [&] { return static_cast<std::uint32_t>(random()); });

    Picture picture{.width = input.width, .height = input.height};
    for (std::uint32_t y = 0; y < input.height; ++y) {
        for (std::uint32_t x = 0; x < input.width; ++x) {
            const std::uint32_t patch = patches[y / patchSide * patchesInRow + x / patchSide];
            for (const int shift : {0, 8, 16}) {
                const std::uint32_t level = (patch >> shift & 255) * 3 / 4;
                picture.bytes.push_back(static_cast<std::uint8_t>(level + random() % 64));
            }
            // The other inputs are opaque, so that a mistake about alpha does not cost every line.
            picture.bytes.push_back(static_cast<std::uint8_t>(input.radius == 0 ? patch >> 24 : 255));
        }
    }
    return picture;
}

} // namespace steps::test
