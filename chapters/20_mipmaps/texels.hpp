// A mip chain's sizes, and its levels worked out on the CPU.
#pragma once

#include "common/png.hpp"
#include "common/vulkan.hpp"

#include <cstddef>
#include <vector>

namespace steps {

/// The number of mip levels, from the full size down to 1x1.
std::uint32_t levelCount(vk::Extent2D extent);
vk::Extent2D levelExtent(vk::Extent2D extent, std::uint32_t level);

/// One level, row by row, in the format eR8G8B8A8Srgb, eR8G8B8A8Unorm or eR32G32B32A32Sfloat.
struct Texels {
    vk::Format format = vk::Format::eR8G8B8A8Srgb;
    vk::Extent2D extent;
    std::vector<std::byte> bytes;
};

/// Converts a picture. The 8-bit formats get its bytes unchanged, and the float format gets linear colors.
Texels toTexels(const Picture& picture, vk::Format format);

/// Computes the next smaller level. Each of its texels is the average of the texels that it covers.
Texels shrink(const Texels& source);

} // namespace steps
