#pragma once

#include "11_images/image.hpp"

namespace steps {

constexpr std::uint32_t cubeFaces = 6;

/// An evening over a lake, as the six faces of a cube with all their levels, `sampled`. The image's format is
/// UNORM but its bytes are sRGB, so look at it through an sRGB view. It waits for the GPU.
Image paintSky(const Gpu& gpu, std::uint32_t side);

} // namespace steps
