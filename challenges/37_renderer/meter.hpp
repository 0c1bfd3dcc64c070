#pragma once

#include "10_buffers/buffer.hpp"
#include "12_descriptors/set_allocator.hpp"

namespace steps {

/// Keeps the level of light that the eye has adapted to, in stops. It starts at 0.
class Meter {
public:
    /// It waits for the GPU.
    explicit Meter(const Gpu& gpu);

    /// Chooses the image to measure. Call it while the GPU is idle.
    void watch(vk::ImageView light) const;

    /// The image has to be ready for a compute shader to sample. It leaves the level ready for a fragment
    /// shader to read as a storage buffer. `elapsed` is the seconds since the last frame.
    void record(const vk::raii::CommandBuffer& commands, float elapsed) const;

    /// One float.
    [[nodiscard]] const Buffer& level() const { return level_; }
    /// The set has the image and the level, for compute and fragment shaders.
    [[nodiscard]] vk::DescriptorSetLayout setLayout() const { return allocator_.layout(); }
    [[nodiscard]] vk::DescriptorSet set() const { return set_; }

private:
    const Gpu& gpu_;
    Buffer level_;
    vk::raii::Sampler sampler_;
    SetAllocator allocator_;
    vk::DescriptorSet set_;
    vk::PushConstantRange range_;
    vk::raii::PipelineLayout layout_;
    vk::raii::Pipeline pipeline_;
};

} // namespace steps
