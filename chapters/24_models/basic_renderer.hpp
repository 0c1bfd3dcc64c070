#pragma once

#include "17_uniform_buffers/blocks.hpp"
#include "17_uniform_buffers/uniform_ranges.hpp"
#include "24_models/model_renderer.hpp"

namespace steps {

struct ModelSwitches {
    bool lighting = true;
    bool textures = true;
    bool showNormals = false;
};

// [begin class]
/// Draws models in one pass, lit by one sun.
class BasicRenderer {
public:
    BasicRenderer(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight, std::uint32_t samples);

    /// Uploads a model, and waits for the GPU. Without a fragment shader of its own, it gets model.frag.
    ModelId add(const Model& model, std::span<const std::uint32_t> fragmentShader = {});

    /// Call it while the GPU is idle.
    void resize(vk::Extent2D extent) { target_.resize(extent); }

    /// Uses the frame's image as a blendTarget. `extraDraws` is called between the opaque and the blended
    /// draws, with the view bound as set 0.
    void record(const Frame& frame, const ViewBlock& view, std::span<const ModelInstance> instances,
                const ModelSwitches& switches = {}, const DrawCallback& extraDraws = {});

    /// Adds the attachments and the sample count to a pipeline for `extraDraws`.
    void fit(GraphicsPipelineBuilder& builder,
             const vk::PipelineColorBlendAttachmentState& blend = overwrite) const;
    /// A pipeline with this layout can read the view.
    [[nodiscard]] vk::PipelineLayout layout() const { return models_.layout(); }

private:
    vk::Format targetFormat_;
    MultisampleTarget target_;
    UniformRanges views_;
    ModelRenderer models_;
};
// [end class]

} // namespace steps
