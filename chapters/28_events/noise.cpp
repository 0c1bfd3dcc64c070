#include "28_events/noise.hpp"

#include <random>

namespace steps {

std::vector<NoiseCell> makeNoise() {
    // The C++ standard fixes this generator's numbers, but not the results of its distributions, so we use
    // none.
    std::minstd_rand random{28};
    std::vector<float> corners(noiseSide * noiseSide);
    for (float& corner : corners) {
        corner = static_cast<float>(random() % 1001) / 1000;
    }
    const auto at = [&](std::size_t x, std::size_t y) {
        return corners[y % noiseSide * noiseSide + x % noiseSide];
    };

    std::vector<NoiseCell> cells(corners.size());
    for (std::size_t y = 0; y < noiseSide; ++y) {
        for (std::size_t x = 0; x < noiseSide; ++x) {
            cells[y * noiseSide + x] = {at(x, y), at(x + 1, y), at(x, y + 1), at(x + 1, y + 1)};
        }
    }
    return cells;
}

} // namespace steps
