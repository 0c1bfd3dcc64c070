#pragma once

#include "12_descriptors/set_allocator.hpp"
#include "18_depth_stencil/depth.hpp"

namespace steps {

/// The push constants of tone.frag.
struct ToneConstants {
    float exposure = 1;
    vk::Bool32 toneMapping = VK_TRUE;
};

/// The HDR image that the scene is drawn to, and the pipeline that maps it to the display's range.
class ToneMapper {
public:
    static constexpr vk::Format hdrFormat = vk::Format::eR16G16B16A16Sfloat;

    ToneMapper(const Gpu& gpu, vk::Format targetFormat);

    /// Call it while the GPU is idle.
    void resize(vk::Extent2D extent);

    [[nodiscard]] const Attachment& hdr() const { return hdr_.value(); }
    /// It draws one triangle over the whole frame.
    [[nodiscard]] vk::Pipeline pipeline() const { return *pipeline_; }
    [[nodiscard]] vk::PipelineLayout layout() const { return *layout_; }
    /// Set 0, with the HDR image, which has to be `sampled`.
    [[nodiscard]] vk::DescriptorSet set() const { return set_; }

private:
    const Gpu& gpu_;
    std::optional<Attachment> hdr_;
    vk::raii::Sampler sampler_;
    SetAllocator allocator_;
    vk::DescriptorSet set_;
    vk::raii::PipelineLayout layout_;
    vk::raii::Pipeline pipeline_{nullptr};
};

} // namespace steps
