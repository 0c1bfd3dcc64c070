#include "08_synchronization/transition.hpp"
#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "16_push_constants/constants.hpp"
#include "18_depth_stencil/depth.hpp"
#include "19_textures/texture.hpp"
#include "challenge/meter.hpp"
#include "common/glm.hpp"
#include "common/program.hpp"
#include "shaders/exposure_hills.frag.h"
#include "shaders/exposure_tone.frag.h"
#include "shaders/fullscreen.vert.h"

#include <cmath>

using namespace steps;

namespace {

constexpr vk::Format lightFormat = vk::Format::eR16G16B16A16Sfloat;
/// By the meter, and by the tone mapping.
constexpr ImageUse lightRead{.stages = vk::PipelineStageFlagBits2::eComputeShader | sampled.stages,
                             .access = sampled.access,
                             .layout = sampled.layout};

void drawOver(const Frame& frame, vk::ImageView target, vk::Pipeline pipeline) {
    beginRendering(frame.commands, target, frame.extent, night);
    setViewportAndScissor(frame.commands, frame.extent);
    frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, pipeline);
    frame.commands.draw(3, 1, 0, 0);
    frame.commands.endRendering();
}

void run(const Options& options, Findings& findings) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = options.frames}};

    const Meter meter{gpu};
    const vk::PushConstantRange range = pushRange(vk::ShaderStageFlagBits::eFragment, 0, sizeof(glm::vec3));
    const vk::raii::PipelineLayout layout =
        createPipelineLayout(gpu, std::array{meter.setLayout()}, std::array{range});
    const auto createPipeline = [&](std::span<const std::uint32_t> shader, vk::Format format) {
        return GraphicsPipelineBuilder{}
            .addShader(vk::ShaderStageFlagBits::eVertex, shaders::fullscreenVert)
            .addShader(vk::ShaderStageFlagBits::eFragment, shader)
            .addColorAttachment(format)
            .build(gpu, *layout);
    };
    const vk::raii::Pipeline hills = createPipeline(shaders::exposureHillsFrag, lightFormat);
    const vk::raii::Pipeline tone = createPipeline(shaders::exposureToneFrag, loop.format());

    std::optional<Attachment> light;
    const auto resize = [&](vk::Extent2D extent) {
        const auto usage = vk::ImageUsageFlagBits::eColorAttachment | vk::ImageUsageFlagBits::eSampled;
        light.emplace(createAttachment(gpu, {.format = lightFormat, .extent = extent, .usage = usage}));
        meter.watch(*light->view);
    };
    double lastSeconds = 0;
    const auto draw = [&](const Frame& frame) {
        const vk::Image image = *light->image.handle;
        const float brightness = std::fmod(frame.seconds, 6) < 3 ? 16 : 1.0f / 16;
        // The scene must not be drawn while the last frame still reads it.
        recordBarrier(frame.commands,
                      transition(image, wholeColorImage, {.stages = lightRead.stages}, colorTarget));
        push(frame.commands, *layout, range,
             bytesOf(glm::vec3{frame.extent.width, frame.extent.height, brightness}));
        drawOver(frame, *light->view, *hills);
        // Nothing may read it until it is drawn.
        recordBarrier(frame.commands, transition(image, wholeColorImage, colorTarget, lightRead));
        meter.record(frame.commands,
                     static_cast<float>(frame.seconds - std::exchange(lastSeconds, frame.seconds)));
        frame.commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout, 0, meter.set(), {});
        drawOver(frame, frame.view, *tone);
    };
    loop.run({.resize = resize, .draw = draw});
}

} // namespace

int main(int argc, char** argv) {
    return Program{.summary = "Draws hills by day and by night, and adapts to their light."}.run(argc, argv,
                                                                                                 run);
}
