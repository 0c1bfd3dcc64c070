#pragma once

#include "12_descriptors/set_allocator.hpp"
#include "18_depth_stencil/depth.hpp"
#include "22_blending/blending.hpp"

#include <optional>

namespace steps {

/// Order-independent transparency (OIT) by a weighted average. Transparent surfaces are accumulated in two
/// textures, and their average is then blended over the frame. It needs the feature independentBlend.
class WeightedAverageOit {
public:
    WeightedAverageOit(const Gpu& gpu, vk::Format targetFormat);

    // Each of these two adds the two textures to a builder that already has the frame's attachment.
    /// For an opaque pipeline, whose shader writes only to the frame.
    static void addUntouched(GraphicsPipelineBuilder& builder);
    /// For a transparent pipeline, whose shader writes its color to location 1, and 1 - alpha to location 2.
    static void addGathering(GraphicsPipelineBuilder& builder);

    /// Call it while the GPU is idle.
    void resize(vk::Extent2D extent);

    /// Between these two calls, draw with those pipelines. They use the frame's image as a blendTarget.
    void begin(const Frame& frame, Color background, const Attachment& depth) const;
    void end(const Frame& frame) const;

private:
    const Gpu& gpu_;
    /// The sum of the premultiplied colors and of the alphas.
    std::optional<Attachment> accumulation_;
    /// The product of all (1 - alpha), which is how much of the background is still visible.
    std::optional<Attachment> revealage_;
    vk::raii::Sampler sampler_;
    SetAllocator allocator_;
    vk::DescriptorSet set_;
    vk::raii::PipelineLayout layout_;
    vk::raii::Pipeline pipeline_{nullptr};
};

} // namespace steps
