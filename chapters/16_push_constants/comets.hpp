#pragma once

#include "09_frame_loop/frame_loop.hpp"
#include "15_vertex_buffers/shapes.hpp"

namespace steps {

/// Stars that each fly their own curve, with a tail behind them.
class Comets {
public:
    static constexpr std::uint32_t cometCount = 9;
    static constexpr std::uint32_t tailLength = 14;

    /// The heads are shaded in this many bands. The tails are smooth.
    Comets(const Gpu& gpu, vk::Format targetFormat, std::uint32_t bands);

    /// Uses the frame's image as a colorTarget.
    void record(const Frame& frame) const;

private:
    [[nodiscard]] vk::raii::Pipeline createPipeline(const Gpu& gpu, vk::Format format,
                                                    std::uint32_t bands) const;
    /// Draws the stars from `first` to `last` of each comet. Star 0 is the head.
    void drawStars(const Frame& frame, std::uint32_t first, std::uint32_t last) const;

    Mesh star_;
    vk::PushConstantRange placementRange_;
    vk::PushConstantRange colorRange_;
    vk::raii::PipelineLayout layout_;
    vk::raii::Pipeline tailPipeline_;
    vk::raii::Pipeline headPipeline_;
};

} // namespace steps
