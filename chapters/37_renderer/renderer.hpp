#pragma once

#include "35_profiling/profiler.hpp"
#include "37_renderer/shadow_pass.hpp"
#include "37_renderer/tone_pass.hpp"

namespace steps {

struct Look {
    /// How far the sky and its sun are turned around the y axis, in degrees.
    float bearing = 110;
    float sunStrength = 4;
    float skyStrength = 1;
    float stops = 0;
    bool shadows = true;
    bool normalMaps = true;
    bool toneMapping = true;
};

/// Draws a model under chapter 21's sky, fitted into a ball of radius 1 around the origin.
class Renderer {
public:
    /// The model has to have a part, and need not outlive this. It waits for the GPU.
    Renderer(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight, std::uint32_t samples,
             const Model& model);

    /// Call it while the GPU is idle.
    void resize(vk::Extent2D extent);

    /// Uses the frame's image as a colorTarget.
    void record(const Frame& frame, const OrbitCamera& camera, const Look& look, Profiler& profiler);

private:
    void createPipelines(const Gpu& gpu);
    void recordScene(const Frame& frame, const Look& look) const;

    // [begin members]
    Cast cast_;
    /// Two for each frame: the camera's and the sun's.
    UniformRanges views_;
    Image sky_;
    vk::raii::ImageView skyView_;
    vk::raii::Sampler skySampler_;
    vk::raii::Sampler shadowSampler_;
    SetAllocator allocator_;
    vk::DescriptorSet lightSet_;
    vk::PushConstantRange outdoorsRange_;
    vk::raii::PipelineLayout layout_;
    ShadowPass shadows_;
    MultisampleTarget target_;
    TonePass tone_;
    // [end members]
    PipelinesByKind solid_;
    PipelinesByKind blended_;
    vk::raii::Pipeline backdrop_{nullptr};
    /// The bearing and the switch that the shadow map was last drawn for.
    std::optional<std::pair<float, bool>> shadowsDrawnFor_;
};

} // namespace steps
