#include "24_models/basic_renderer.hpp"

#include "shaders/model.frag.h"

namespace steps {
namespace {

constexpr Color backdrop{.red = 0.045f, .green = 0.055f, .blue = 0.085f};

struct SwitchConstants {
    vk::Bool32 lighting;
    vk::Bool32 textures;
    vk::Bool32 showNormals;
};

} // namespace

BasicRenderer::BasicRenderer(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight,
                             std::uint32_t samples)
    : targetFormat_{targetFormat}, target_{gpu, targetFormat, samples},
      views_{gpu, sizeof(ViewBlock), 1, framesInFlight},
      models_{gpu, target_, targetFormat, {views_.layout()}} {}

ModelId BasicRenderer::add(const Model& model, std::span<const std::uint32_t> fragmentShader) {
    return models_.add(model, fragmentShader.empty() ? shaders::modelFrag : fragmentShader);
}

void BasicRenderer::fit(GraphicsPipelineBuilder& builder,
                        const vk::PipelineColorBlendAttachmentState& blend) const {
    builder.addColorAttachment(targetFormat_, blend);
    target_.fit(builder);
}

// [begin record]
void BasicRenderer::record(const Frame& frame, const ViewBlock& view,
                           std::span<const ModelInstance> instances, const ModelSwitches& switches,
                           const DrawCallback& extraDraws) {
    models_.update(instances, view.eye);
    const std::uint32_t viewOffset = views_.write(frame.slot, 0, bytesOf(view));
    const SwitchConstants constants{switches.lighting, switches.textures, switches.showNormals};
    const auto bindFrameState = [&] {
        views_.bind(frame.commands, layout(), /*setNumber=*/0, viewOffset);
        push(frame.commands, layout(), fragmentPushRange, bytesOf(constants));
    };

    target_.begin(frame, backdrop, {.extent = frame.extent});
    bindFrameState();
    models_.record(frame.commands, models_.drawList().opaque);
    if (extraDraws) {
        extraDraws(frame);
        bindFrameState(); // Draws with another pipeline layout may have replaced it.
    }
    models_.record(frame.commands, models_.drawList().blended);
    frame.commands.endRendering();
}
// [end record]

} // namespace steps
