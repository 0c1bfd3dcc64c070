#pragma once

#include "17_uniform_buffers/blocks.hpp"
#include "17_uniform_buffers/uniform_ranges.hpp"
#include "35_profiling/profiler.hpp"
#include "37_renderer/lights.hpp"
#include "37_renderer/shadow_map.hpp"
#include "37_renderer/tone_mapper.hpp"

namespace steps {

struct RenderSettings {
    /// How far the sky and its sun are rotated around the y axis, in degrees.
    float bearing = 110;
    float sunStrength = 4;
    float skyStrength = 1;
    /// The exposure. Each stop doubles the light.
    float stops = 0;
    bool shadows = true;
    bool normalMaps = true;
    bool toneMapping = true;
    /// Multiplies the models' own lights.
    float lightStrength = 1;
};

// [begin hooks]
/// What a program adds to the renderer's frame. Each may be left out.
struct RenderHooks {
    /// Draws in the scene pass, after the opaque draws and the sky, with the view bound as set 0.
    DrawCallback extraDraws;
    /// Draws over the finished picture, in the frame's own format, with one sample and no depth buffer.
    DrawCallback overlay;
    /// Measures each pass. The program calls its beginFrame.
    Profiler* profiler = nullptr;
};
// [end hooks]

/// Draws models with physically based materials and shadows, under chapter 21's sky.
class Renderer {
public:
    Renderer(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight, std::uint32_t samples);

    /// Uploads a model, and waits for the GPU. Without a fragment shader of its own, it gets model_pbr.frag.
    /// Its lights move with each instance of it, and cast no shadows. A frame uses the first mostLights.
    ModelId add(const Model& model, std::span<const std::uint32_t> fragmentShader = {});

    /// Call it while the GPU is idle.
    void resize(vk::Extent2D extent);

    /// Uses the frame's image as a colorTarget, or as a blendTarget if the overlay blends. The sun comes
    /// from the settings, and not from the view. It is defined in frame.cpp.
    void record(const Frame& frame, ViewBlock view, std::span<const ModelInstance> instances,
                const RenderSettings& settings = {}, const RenderHooks& hooks = {});

    /// Adds the scene pass's attachments and sample count to a pipeline for `extraDraws`.
    void fit(GraphicsPipelineBuilder& builder,
             const vk::PipelineColorBlendAttachmentState& blend = overwrite) const;
    /// A pipeline with this layout can read the view.
    [[nodiscard]] vk::PipelineLayout layout() const { return models_.layout(); }

private:
    // [begin members]
    MultisampleTarget target_;
    /// Three blocks for each frame in flight: the camera's view, the sun's view, and a LightingBlock.
    UniformRanges views_;
    Image sky_;
    vk::raii::ImageView skyView_;
    vk::raii::Sampler skySampler_;
    vk::raii::Sampler shadowSampler_;
    SetAllocator allocator_;
    /// The sky and the shadow map.
    vk::DescriptorSet lightingSet_;
    ModelRenderer models_;
    ModelLights lights_;
    ShadowMap shadowMap_;
    ToneMapper toneMapper_;
    vk::raii::Pipeline skyPipeline_{nullptr};
    // [end members]
    /// The settings `bearing` and `shadows` that the shadow map was last drawn with.
    std::optional<std::pair<float, bool>> shadowSettings_;
};

} // namespace steps
