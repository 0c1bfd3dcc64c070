#include "37_renderer/renderer.hpp"

#include "12_descriptors/descriptors.hpp"
#include "16_push_constants/constants.hpp"
#include "17_uniform_buffers/blocks.hpp"
#include "20_mipmaps/mipmaps.hpp"
#include "21_image_views/sky.hpp"
#include "21_image_views/views.hpp"
#include "22_blending/blending.hpp"
#include "shaders/backdrop.frag.h"
#include "shaders/backdrop.vert.h"
#include "shaders/finish.frag.h"

namespace steps {
namespace {

constexpr vk::Format skyFormat = vk::Format::eR8G8B8A8Srgb;

/// The sky, and the shadow map.
constexpr std::array lightBindings{fragmentBinding(0, vk::DescriptorType::eCombinedImageSampler),
                                   fragmentBinding(1, vk::DescriptorType::eCombinedImageSampler)};

struct OutdoorsConstants {
    glm::vec2 turn;
    vk::Bool32 normalMaps = VK_TRUE;
};

Light describeSun(const Look& look) {
    // Where evening.glsl paints it.
    const glm::vec3 painted = glm::normalize(glm::vec3{-4, 4, -13});
    return {.direction =
                glm::mat3{glm::rotate(glm::mat4{1}, glm::radians(look.bearing), {0, 1, 0})} * painted,
            .color = look.sunStrength * glm::vec3{1, 0.75f, 0.5f},
            .ambient = look.skyStrength};
}

} // namespace

Renderer::Renderer(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight, std::uint32_t samples,
                   const Model& model)
    : cast_{gpu, model}, views_{gpu, sizeof(ViewBlock), 2, framesInFlight}, sky_{paintSky(gpu, 128)},
      skyView_{createImageView(gpu, sky_, {.type = vk::ImageViewType::eCube, .format = skyFormat})},
      skySampler_{gpu.device, describeMipSampler(gpu, skyFormat, vk::SamplerAddressMode::eClampToEdge)},
      shadowSampler_{gpu.device, describeSampler(vk::Filter::eNearest, vk::SamplerAddressMode::eClampToEdge)},
      allocator_{gpu, lightBindings}, lightSet_{allocator_.allocate()},
      outdoorsRange_{
          pushRange(vk::ShaderStageFlagBits::eFragment, sizeof(PartConstants), sizeof(OutdoorsConstants))},
      layout_{createPipelineLayout(
          gpu, std::array{views_.layout(), cast_.materialLayout(), allocator_.layout(), views_.layout()},
          std::array{cast_.partRange(), outdoorsRange_})},
      shadows_{gpu, cast_, *layout_}, target_{gpu, TonePass::lightFormat, samples}, tone_{gpu, targetFormat} {
    writeTexture(gpu, lightSet_, 0, *skyView_, *skySampler_);
    writeTexture(gpu, lightSet_, 1, shadows_.map(), *shadowSampler_);
    createPipelines(gpu);
}

void Renderer::createPipelines(const Gpu& gpu) {
    for (const auto& [coverage, topology] : cast_.kinds()) {
        const Specialization constants = specializeFor(topology, coverage);
        const vk::SpecializationInfo info = constants.info();
        const bool blended = coverage == Coverage::blended;
        GraphicsPipelineBuilder builder = modelPipeline(topology, coverage);
        builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::finishFrag, &info);
        builder.addColorAttachment(TonePass::lightFormat, blended ? blendOver : overwrite);
        target_.fit(builder);
        (blended ? blended_ : solid_).emplace(PartKind{coverage, topology}, builder.build(gpu, *layout_));
    }
    GraphicsPipelineBuilder builder;
    builder.depthStencil = {.depthTestEnable = VK_TRUE, .depthCompareOp = vk::CompareOp::eLessOrEqual};
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::backdropVert);
    builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::backdropFrag);
    builder.addColorAttachment(TonePass::lightFormat);
    target_.fit(builder);
    backdrop_ = builder.build(gpu, *layout_);
}

void Renderer::resize(vk::Extent2D extent) {
    target_.resize(extent);
    tone_.resize(extent);
}

// [begin record]
void Renderer::record(const Frame& frame, const OrbitCamera& camera, const Look& look, Profiler& profiler) {
    ViewBlock view = describeView(camera, frame.extent);
    view.sun = describeSun(look);
    const std::uint32_t fromEye = views_.write(frame.slot, 0, bytesOf(view));
    view.worldToClip = sunMatrix(view.sun.direction);
    const std::uint32_t fromSun = views_.write(frame.slot, 1, bytesOf(view));
    cast_.sort(camera.eye());

    profiler.measure(frame, "shadows", [&] {
        // Nothing moves, so the map holds until the sun does.
        if (const std::pair wanted{look.bearing, look.shadows};
            std::exchange(shadowsDrawnFor_, wanted) != wanted) {
            views_.bind(frame.commands, *layout_, /*setNumber=*/0, fromSun);
            shadows_.record(frame.commands, look.shadows ? &cast_ : nullptr);
        }
    });
    views_.bind(frame.commands, *layout_, /*setNumber=*/0, fromEye);
    views_.bind(frame.commands, *layout_, /*setNumber=*/3, fromSun);
    profiler.measure(frame, "scene", [&] { recordScene(tone_.redirect(frame), look); });
    profiler.measure(frame, "tone", [&] { tone_.record(frame, look.stops, look.toneMapping); });
}
// [end record]

// [begin scene]
void Renderer::recordScene(const Frame& frame, const Look& look) const {
    const vk::raii::CommandBuffer& commands = frame.commands;
    const float angle = glm::radians(look.bearing);
    const OutdoorsConstants outdoors{.turn = {std::cos(angle), std::sin(angle)},
                                     .normalMaps = look.normalMaps};
    target_.begin(frame, night, {.extent = frame.extent});
    commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout_, /*firstSet=*/2, lightSet_, {});
    push(commands, *layout_, outdoorsRange_, bytesOf(outdoors));
    cast_.draw(commands, *layout_, solid_);
    // After the solid parts, so that it is shaded only where it shows, and before those that it shows
    // through.
    commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *backdrop_);
    commands.draw(3, 1, 0, 0);
    cast_.draw(commands, *layout_, blended_);
    commands.endRendering();
}
// [end scene]

} // namespace steps
