#pragma once

#include "12_descriptors/set_allocator.hpp"
#include "27_storage_buffers/fireworks.hpp"
#include "27_storage_buffers/storage.hpp"

namespace steps {

/// The stages that read the sparks and their shells.
constexpr vk::PipelineStageFlags2 sparkReaders =
    vk::PipelineStageFlagBits2::eComputeShader | vk::PipelineStageFlagBits2::eVertexShader;

/// Moves the sparks, and writes the command that draws the living ones. All frames in flight share it.
class SparkMotion {
public:
    /// There has to be at least one spark, and their shells have to outlive this.
    SparkMotion(const Gpu& gpu, std::span<const Spark> sparks);

    /// It has the sparks at binding 0 and the list at 1, for compute and vertex shaders.
    [[nodiscard]] vk::DescriptorSetLayout setLayout() const { return sets_.layout(); }
    [[nodiscard]] vk::DescriptorSet set() const { return set_; }
    /// A vk::DrawIndirectCommand with an instance for each living spark, and then their numbers.
    [[nodiscard]] vk::Buffer list() const { return *list_.handle; }

    /// Brings the sparks to the time `seconds`, ready to be drawn. Call it outside of rendering.
    void record(const vk::raii::CommandBuffer& commands, double seconds);

    /// The numbers that the last record() listed, in no fixed order. It waits for the GPU.
    [[nodiscard]] std::vector<std::uint32_t> downloadLiving() const;

private:
    void recordEmptyList(const vk::raii::CommandBuffer& commands) const;
    void recordStep(const vk::raii::CommandBuffer& commands, float elapsed) const;

    const Gpu& gpu_;
    std::uint32_t sparkCount_;
    Buffer sparks_;
    Buffer list_;
    SetAllocator sets_;
    vk::DescriptorSet set_;
    vk::PushConstantRange elapsedRange_;
    vk::raii::PipelineLayout layout_;
    vk::raii::Pipeline pipeline_;
    double seconds_ = 0;
};

} // namespace steps
