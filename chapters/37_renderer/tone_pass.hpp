#pragma once

#include "12_descriptors/set_allocator.hpp"
#include "18_depth_stencil/depth.hpp"

namespace steps {

/// An image that holds light far above 1, and the pass that brings that into a frame's range.
class TonePass {
public:
    static constexpr vk::Format lightFormat = vk::Format::eR16G16B16A16Sfloat;

    TonePass(const Gpu& gpu, vk::Format targetFormat);

    /// Call it while the GPU is idle.
    void resize(vk::Extent2D extent);

    /// The same frame, with that image in place of its own, as a blendTarget.
    [[nodiscard]] Frame redirect(const Frame& frame) const;

    /// Uses the frame's image as a colorTarget. Each `stop` doubles the light.
    void record(const Frame& frame, float stops, bool toneMapping) const;

private:
    const Gpu& gpu_;
    std::optional<Attachment> light_;
    vk::raii::Sampler sampler_;
    SetAllocator allocator_;
    vk::DescriptorSet set_;
    vk::PushConstantRange range_;
    vk::raii::PipelineLayout layout_;
    vk::raii::Pipeline pipeline_{nullptr};
};

} // namespace steps
