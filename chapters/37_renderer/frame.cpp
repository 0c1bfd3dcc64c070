// One frame of the renderer, from top to bottom, with every barrier between its passes.
#include "37_renderer/renderer.hpp"

#include "08_synchronization/transition.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "19_textures/texture.hpp"
#include "22_blending/blending.hpp"

#include <cmath>

namespace steps {
namespace {

// [begin depth-target]
constexpr ImageUse depthTarget{
    .stages =
        vk::PipelineStageFlagBits2::eEarlyFragmentTests | vk::PipelineStageFlagBits2::eLateFragmentTests,
    .access =
        vk::AccessFlagBits2::eDepthStencilAttachmentRead | vk::AccessFlagBits2::eDepthStencilAttachmentWrite,
    .layout = vk::ImageLayout::eDepthAttachmentOptimal,
};

constexpr vk::ImageSubresourceRange wholeDepthImage{
    .aspectMask = vk::ImageAspectFlagBits::eDepth, .levelCount = 1, .layerCount = 1};

// What the last frame did to an image. These name no layout, so a barrier from them drops the contents.
constexpr ImageUse lastSampled{.stages = sampled.stages};
constexpr ImageUse lastColorWrites{.stages = colorTarget.stages, .access = colorTarget.access};
constexpr ImageUse lastDepthWrites{.stages = depthTarget.stages,
                                   .access = vk::AccessFlagBits2::eDepthStencilAttachmentWrite};
// [end depth-target]

/// The push constants of scene_constants.glsl.
struct SceneConstants {
    glm::vec2 skyRotation;
    vk::Bool32 normalMaps = VK_TRUE;
    float shadowRadius = 1;
};

Light describeSun(const RenderSettings& settings) {
    // The direction in which chapter 21's evening.glsl draws the sun.
    const glm::vec3 inSky = glm::normalize(glm::vec3{-4, 4, -13});
    const glm::mat3 rotation{glm::rotate(glm::mat4{1}, glm::radians(settings.bearing), {0, 1, 0})};
    return {.direction = rotation * inSky,
            .color = settings.sunStrength * glm::vec3{1, 0.75f, 0.5f},
            .ambient = settings.skyStrength};
}

/// Begins rendering to all of the attachments, either of which may be null, and sets the viewport.
void beginPass(const vk::raii::CommandBuffer& commands, vk::Extent2D extent,
               const vk::RenderingAttachmentInfo* color, const vk::RenderingAttachmentInfo* depth) {
    commands.beginRendering({.renderArea = {.extent = extent},
                             .layerCount = 1,
                             .colorAttachmentCount = color != nullptr ? 1u : 0u,
                             .pColorAttachments = color,
                             .pDepthAttachment = depth});
    const glm::vec2 size{extent.width, extent.height};
    commands.setViewport(0, vk::Viewport{.width = size.x, .height = size.y, .maxDepth = 1});
    commands.setScissor(0, vk::Rect2D{.extent = extent});
}

} // namespace

// [begin prepare]
void Renderer::record(const Frame& frame, ViewBlock view, std::span<const ModelInstance> instances,
                      const RenderSettings& settings, const RenderHooks& hooks) {
    const vk::raii::CommandBuffer& commands = frame.commands;
    // Gives a pass its name in debuggers, and measures it if there is a profiler.
    const auto pass = [&](const char* name, const auto& recordPass) {
        if (hooks.profiler != nullptr) {
            hooks.profiler->measure(frame, name, recordPass);
        } else {
            const Label label{commands, name};
            recordPass();
        }
    };

    view.sun = describeSun(settings);
    const bool sceneChanged = models_.update(instances, view.eye);
    const std::pair shadowSettings{settings.bearing, settings.shadows};
    const bool redrawShadows = sceneChanged || shadowSettings != shadowSettings_;
    if (redrawShadows) {
        shadowMap_.update(models_.drawList(), view.sun.direction, settings.shadows);
        shadowSettings_ = shadowSettings;
    }
    const ViewBlock fromSun{.worldToClip = shadowMap_.worldToClip()};
    const std::uint32_t cameraView = views_.write(frame.slot, 0, bytesOf(view));
    const std::uint32_t sunView = views_.write(frame.slot, 1, bytesOf(fromSun));
    LightingBlock lighting{.worldToShadow = fromSun.worldToClip};
    lights_.fill(lighting, instances, settings.lightStrength);
    const std::uint32_t lightingOffset = views_.write(frame.slot, 2, bytesOf(lighting));
    // [end prepare]

    // [begin shadows]
    pass("shadows", [&] {
        if (!redrawShadows) {
            return;
        }
        views_.bind(commands, layout(), /*setNumber=*/0, sunView);
        // [begin shadow-pass]
        // The map must not be cleared while the last frame's scene pass still samples it.
        recordBarrier(commands, transition(shadowMap_.image(), wholeDepthImage, lastSampled, depthTarget));
        const vk::RenderingAttachmentInfo depth{
            .imageView = shadowMap_.view(),
            .imageLayout = depthTarget.layout,
            .loadOp = vk::AttachmentLoadOp::eClear,
            .storeOp = vk::AttachmentStoreOp::eStore,
            .clearValue = vk::ClearDepthStencilValue{.depth = 1},
        };
        beginPass(commands, ShadowMap::extent, /*color=*/nullptr, &depth);
        models_.record(commands, shadowMap_.casters());
        commands.endRendering();
        // The scene pass must not sample the map until it has been drawn.
        recordBarrier(commands, transition(shadowMap_.image(), wholeDepthImage, depthTarget, sampled));
        // [end shadow-pass]
    });
    // [end shadows]

    // [begin scene]
    const Attachment& hdr = toneMapper_.hdr();
    pass("scene", [&] {
        const std::optional<Attachment>& multisampled = target_.color();
        const Attachment& depthBuffer = target_.depth();
        // [begin scene-barriers]
        // The HDR image must not be written while the last frame's tone mapping still samples it.
        recordBarrier(commands, transition(*hdr.image.handle, wholeColorImage, lastSampled, blendTarget));
        // The other attachments must not be cleared while the last frame still writes to them.
        recordBarrier(commands,
                      transition(*depthBuffer.image.handle, wholeDepthImage, lastDepthWrites, depthTarget));
        if (multisampled) {
            recordBarrier(commands, transition(*multisampled->image.handle, wholeColorImage, lastColorWrites,
                                               blendTarget));
        }
        // [end scene-barriers]

        vk::RenderingAttachmentInfo color{.imageView = *hdr.view,
                                          .imageLayout = blendTarget.layout,
                                          .loadOp = vk::AttachmentLoadOp::eClear,
                                          .storeOp = vk::AttachmentStoreOp::eStore};
        if (multisampled) {
            // The samples are resolved into the HDR image, and are not needed after that.
            color.imageView = *multisampled->view;
            color.resolveMode = vk::ResolveModeFlagBits::eAverage;
            color.resolveImageView = *hdr.view;
            color.resolveImageLayout = blendTarget.layout;
            color.storeOp = vk::AttachmentStoreOp::eDontCare;
        }
        const vk::RenderingAttachmentInfo depth{.imageView = *depthBuffer.view,
                                                .imageLayout = depthTarget.layout,
                                                .loadOp = vk::AttachmentLoadOp::eClear,
                                                .storeOp = vk::AttachmentStoreOp::eDontCare,
                                                .clearValue = vk::ClearDepthStencilValue{.depth = 1}};
        beginPass(commands, frame.extent, &color, &depth);

        const float angle = glm::radians(settings.bearing);
        const SceneConstants constants{.skyRotation = {std::cos(angle), std::sin(angle)},
                                       .normalMaps = settings.normalMaps,
                                       .shadowRadius = shadowMap_.radius()};
        const auto bindFrameState = [&] {
            views_.bind(commands, layout(), /*setNumber=*/0, cameraView);
            commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, layout(), 2, lightingSet_, {});
            views_.bind(commands, layout(), /*setNumber=*/3, lightingOffset);
            commands.pushConstants<SceneConstants>(layout(), fragmentPushRange.stageFlags,
                                                   fragmentPushRange.offset, constants);
        };
        bindFrameState();
        models_.record(commands, models_.drawList().opaque);
        // After the opaque draws, the sky is shaded only where it is visible. Blending needs it behind.
        commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *skyPipeline_);
        commands.draw(3, 1, 0, 0);
        if (hooks.extraDraws) {
            hooks.extraDraws(frame);
            bindFrameState(); // Draws with another pipeline layout may have replaced it.
        }
        models_.record(commands, models_.drawList().blended);
        commands.endRendering();
    });
    // [end scene]

    // [begin tone]
    pass("tone", [&] {
        // The HDR image must not be sampled until it has been drawn and resolved.
        recordBarrier(commands, transition(*hdr.image.handle, wholeColorImage, colorTarget, sampled));
        // The triangle covers every pixel, so there is nothing to clear or to load.
        const vk::RenderingAttachmentInfo color{.imageView = frame.view,
                                                .imageLayout = colorTarget.layout,
                                                .loadOp = vk::AttachmentLoadOp::eDontCare,
                                                .storeOp = vk::AttachmentStoreOp::eStore};
        beginPass(commands, frame.extent, &color, /*depth=*/nullptr);
        const ToneConstants constants{std::exp2(settings.stops), settings.toneMapping};
        commands.bindPipeline(vk::PipelineBindPoint::eGraphics, toneMapper_.pipeline());
        commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, toneMapper_.layout(), 0,
                                    toneMapper_.set(), {});
        commands.pushConstants<ToneConstants>(toneMapper_.layout(), vk::ShaderStageFlagBits::eFragment, 0,
                                              constants);
        commands.draw(3, 1, 0, 0);
        // Draws in one rendering are blended in order, so the overlay needs no barrier.
        if (hooks.overlay) {
            hooks.overlay(frame);
        }
        commands.endRendering();
    });
}
// [end tone]

} // namespace steps
