#pragma once

#include "common/color.hpp"
#include "common/vulkan.hpp"

namespace steps {

/// The color as an opaque clear value, for an image whose format is sRGB, UNORM or float.
vk::ClearColorValue toClearColor(Color color);

/// Fills an image that is in the layout eTransferDstOptimal.
void recordClear(const vk::raii::CommandBuffer& commands, vk::Image image, Color color);

} // namespace steps
