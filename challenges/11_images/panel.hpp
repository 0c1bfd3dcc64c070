#pragma once

#include "11_images/blit.hpp"

namespace steps {

/// A picture that is cut into nine parts.
struct Skin {
    /// Its layer 0 is ready as a blitSource. It is wider and higher than two borders.
    const Image& image;
    /// The side of each corner, in pixels.
    std::uint32_t border = 0;
};

struct Panel {
    /// It is ready as a blitTarget.
    vk::Image target;
    vk::Extent2D targetExtent;
    /// In the target's pixels. It is at least two borders wide and high, and its offset may be negative.
    vk::Rect2D area;
};

void recordPanel(const vk::raii::CommandBuffer& commands, const Skin& skin, const Panel& panel);

} // namespace steps
