#pragma once

#include "common/color.hpp"
#include "common/vulkan.hpp"

namespace steps {

/// The four bytes, as they lie in memory, that show an opaque color in a swapchain image of this format.
std::uint32_t packPixel(Color color, vk::Format format);

} // namespace steps
