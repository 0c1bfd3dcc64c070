#include "support/srgb.hpp"

#include <array>
#include <cmath>
#include <cstddef>

namespace steps::test {
namespace {

double decode(double stored) {
    const double signal = stored / 255;
    return signal <= 0.04045 ? signal / 12.92 : std::pow((signal + 0.055) / 1.055, 2.4);
}

/// The light of 0, 0.5, 1 and so on to 255. Oracles ask for these many times for each pixel.
const std::array<double, 511>& lightByHalves() {
    static const auto table = [] {
        std::array<double, 511> lights{};
        for (std::size_t halves = 0; halves < lights.size(); ++halves) {
            lights[halves] = decode(static_cast<double>(halves) / 2);
        }
        return lights;
    }();
    return table;
}

} // namespace

double lightOf(double stored) {
    const bool isByte = stored >= 0 && stored <= 255 && stored == std::floor(stored);
    return isByte ? lightByHalves()[static_cast<std::size_t>(2 * stored)] : decode(stored);
}

std::uint8_t srgbByte(double light) {
    std::size_t byte = 0;
    for (std::size_t step = 128; step > 0; step /= 2) {
        if (lightByHalves()[2 * (byte + step) - 1] <= light) {
            byte += step;
        }
    }
    return static_cast<std::uint8_t>(byte);
}

} // namespace steps::test
