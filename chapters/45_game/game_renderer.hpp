#pragma once

#include "17_uniform_buffers/uniform_ranges.hpp"
#include "23_multisampling/multisampling.hpp"
#include "38_compute_patterns/bloom.hpp"
#include "45_game/scene.hpp"

namespace steps::game {

/// Draws a Scene. It knows nothing of the rules.
class GameRenderer {
public:
    /// It waits for the GPU.
    GameRenderer(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight, std::uint32_t samples);

    /// Call it while the GPU is idle.
    void resize(vk::Extent2D extent);

    /// Uses the frame's image as a blendTarget.
    void record(const Frame& frame, const Scene& scene) const;

private:
    /// What the CPU writes for one frame in flight.
    struct Lists {
        Buffer bones;
        Buffer sprites;
        Buffer hud;
        vk::DescriptorSet set;
    };

    void buildPipelines(vk::Format targetFormat);
    void drawModels(const Frame& frame, const Scene& scene) const;

    const Gpu& gpu_;
    MultisampleTarget target_;
    std::optional<Attachment> hdr_;
    /// The exposure never changes, but Bloom reads it from a buffer.
    Buffer level_;
    Bloom bloom_;
    vk::raii::Sampler sampler_;
    std::vector<Buffer> meshes_;
    UniformRanges blocks_;
    SetAllocator listSets_;
    std::vector<Lists> lists_;
    SetAllocator imageSets_;
    vk::DescriptorSet imageSet_;
    vk::raii::PipelineLayout layout_;
    vk::raii::Pipeline modelPipeline_{nullptr};
    vk::raii::Pipeline skyPipeline_{nullptr};
    vk::raii::Pipeline spritePipeline_{nullptr};
    vk::raii::Pipeline finishPipeline_{nullptr};
    vk::raii::Pipeline hudPipeline_{nullptr};
};

} // namespace steps::game
