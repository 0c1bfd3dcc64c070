#pragma once

#include "12_descriptors/set_allocator.hpp"
#include "18_depth_stencil/depth.hpp"

#include <optional>

namespace steps {

/// A multisampled image for light of any brightness, and the pass that resolves it into the frame.
class BrightTarget {
public:
    // Every GPU can draw to and sample these.
    static constexpr vk::Format format = vk::Format::eR16G16B16A16Sfloat;
    static constexpr vk::SampleCountFlagBits samples = vk::SampleCountFlagBits::e4;

    BrightTarget(const Gpu& gpu, vk::Format frameFormat);

    /// Call it while the GPU is idle.
    void resize(vk::Extent2D extent);

    /// Starts a pass that has light_ as its colorTarget.
    void begin(const Frame& frame, Color background) const;
    /// Ends that pass, and resolves light_ into the frame's image, which it uses as a colorTarget.
    void end(const Frame& frame) const;

private:
    const Gpu& gpu_;
    std::optional<Attachment> light_;
    vk::raii::Sampler sampler_;
    SetAllocator allocator_;
    /// Has light_ and sampler_ at binding 0.
    vk::DescriptorSet set_;
    vk::raii::PipelineLayout layout_;
    vk::raii::Pipeline pipeline_{nullptr};
};

} // namespace steps
