#pragma once

#include "12_descriptors/set_allocator.hpp"

#include <array>
#include <vector>

namespace steps {

/// The bindings of the shader's set 0.
std::vector<vk::DescriptorSetLayoutBinding> waveBindings();

/// Leads the shader to its images, whose roles change with each step.
class WaveSets {
public:
    explicit WaveSets(const Gpu& gpu);

    [[nodiscard]] vk::PipelineLayout pipelineLayout() const { return *pipelineLayout_; }

    /// Call it before the first step and after each resize, while the GPU is idle.
    void pointAt(const std::array<vk::ImageView, 3>& heights, vk::ImageView canvas);
    /// Steps count from 0, and on through all frames.
    void bind(const vk::raii::CommandBuffer& commands, std::uint64_t step) const;

private:
    const Gpu& gpu_;
    /// For sets with waveBindings().
    SetAllocator allocator_;
    vk::raii::PipelineLayout pipelineLayout_;
    /// As many as you need. It starts empty.
    std::vector<vk::DescriptorSet> sets_;
};

} // namespace steps
