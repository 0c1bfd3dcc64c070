#pragma once

#include "09_frame_loop/frame_loop.hpp"
#include "26_presentation/display.hpp"

namespace steps {

/// Bands of known colors, and a moving bar that shows any tear.
class TestCard {
public:
    TestCard(const Gpu& gpu, vk::Format targetFormat, Encoding encoding);

    /// Uses the frame's image as a colorTarget. It rotates and premultiplies the picture as `plan` says.
    void record(const Frame& frame, const SwapchainPlan& plan, float backgroundAlpha) const;

private:
    vk::PushConstantRange range_;
    vk::raii::PipelineLayout layout_;
    vk::raii::Pipeline pipeline_{nullptr};
};

} // namespace steps
