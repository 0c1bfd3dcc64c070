#pragma once

#include "12_descriptors/set_allocator.hpp"
#include "18_depth_stencil/depth.hpp"
#include "22_blending/blending.hpp"

#include <optional>

namespace steps {

/// Transparency that needs no sorting. See-through surfaces are added up in two textures, and their average
/// is then laid over the frame. It needs the feature independentBlend.
class Averaging {
public:
    Averaging(const Gpu& gpu, vk::Format targetFormat);

    // Each adds the two textures to a builder that has the frame's attachment.
    /// For a shader that draws to the frame alone.
    static void addUntouched(GraphicsPipelineBuilder& builder);
    /// For one that gives its color at location 1, and how much it lets through at location 2.
    static void addGathering(GraphicsPipelineBuilder& builder);

    /// Call it while the GPU is idle.
    void resize(vk::Extent2D extent);

    /// Between these two, draw with such pipelines. They use the frame's image as a blendTarget.
    void begin(const Frame& frame, Color background, const Attachment& depth) const;
    void end(const Frame& frame) const;

private:
    const Gpu& gpu_;
    /// The sum of the premultiplied colors and of the alphas.
    std::optional<Attachment> sum_;
    /// How much of the background is left.
    std::optional<Attachment> remainder_;
    vk::raii::Sampler sampler_;
    SetAllocator allocator_;
    vk::DescriptorSet set_;
    vk::raii::PipelineLayout layout_;
    vk::raii::Pipeline pipeline_{nullptr};
};

} // namespace steps
