#pragma once

#include "11_images/blit.hpp"

namespace steps {

/// Blurs level 0 of an image that has all its levels. It finds that level as a blitTarget, and leaves it as a
/// blitSource. Each step doubles the width of the blur. Nothing else uses the other levels.
void recordBlur(const vk::raii::CommandBuffer& commands, const Image& image, std::uint32_t steps);

} // namespace steps
