#pragma once

#include "09_frame_loop/frame_loop.hpp"

namespace steps {

/// Sets the viewport to `card` and the scissor to `strip`. Both are in pixels of the upright screen. `image`
/// is the size of the swapchain's image, which holds the screen after `quarterTurns` clockwise turns.
void placeCard(const vk::raii::CommandBuffer& commands, vk::Rect2D card, vk::Rect2D strip, vk::Extent2D image,
               std::uint32_t quarterTurns);

/// Postcards that slide through a strip of the screen.
class Carousel {
public:
    Carousel(const Gpu& gpu, vk::Format targetFormat);

    /// Uses the frame's image as a colorTarget. The cards have slid by `slid` pixels.
    void record(const Frame& frame, std::uint32_t quarterTurns, std::uint32_t slid) const;

private:
    vk::PushConstantRange range_;
    vk::raii::PipelineLayout layout_;
    vk::raii::Pipeline pipeline_{nullptr};
};

} // namespace steps
