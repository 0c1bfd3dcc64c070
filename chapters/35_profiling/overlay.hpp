// Drawing over what a frame already has.
#pragma once

#include "09_frame_loop/frame_loop.hpp"

namespace steps {

/// Starts rendering to a frame that an earlier pass has drawn to. It uses the image as a blendTarget.
void beginOverlay(const Frame& frame);

/// A pass over the whole frame, whose cost grows with its layers.
class Mist {
public:
    /// With `printing`, the middle pixel prints its thickness.
    Mist(const Gpu& gpu, vk::Format targetFormat, bool printing);

    void record(const Frame& frame, std::uint32_t layers) const;

private:
    vk::PushConstantRange range_;
    vk::raii::PipelineLayout layout_;
    vk::raii::Pipeline pipeline_{nullptr};
};

} // namespace steps
