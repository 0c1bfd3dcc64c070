// Two small pictures, painted by code. There is no Vulkan here.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace steps {

/// The side is not a power of two, so that a driver's padding of rows becomes visible.
constexpr std::uint32_t artworkSide = 50;

/// Each is a square of sRGB pixels: red, green, blue, alpha.
std::vector<std::byte> paintSunset();
/// Two quarter circles, which join up with those of a neighbor whether or not it is mirrored.
std::vector<std::byte> paintArcs();

} // namespace steps
