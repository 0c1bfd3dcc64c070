#pragma once

#include "11_images/image.hpp"

namespace steps {

constexpr std::uint32_t cubeFaces = 6;

/// Paints an evening sky into a cube map with all its mip levels, ready to be `sampled`. The image's format
/// is UNORM but its bytes are sRGB, so sample it through an sRGB view. It waits for the GPU.
Image paintSky(const Gpu& gpu, std::uint32_t side);

} // namespace steps
