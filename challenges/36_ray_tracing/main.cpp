#include "09_frame_loop/frame_loop.hpp"
#include "12_descriptors/descriptors.hpp"
#include "12_descriptors/set_allocator.hpp"
#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "16_push_constants/constants.hpp"
#include "19_textures/texture.hpp"
#include "36_ray_tracing/features.hpp"
#include "challenge/sheets.hpp"
#include "common/input.hpp"
#include "common/program.hpp"
#include "shaders/fullscreen.vert.h"
#include "shaders/lace_rays.frag.h"

using namespace steps;

namespace {

struct ViewConstants {
    glm::vec3 toSun;
    vk::Bool32 shadows = VK_TRUE;
    glm::vec2 size;
};

void run(const Options& options, Findings& findings, const bool& shadows) {
    Window window{options};
    const Input input{window.handle(), options.switches, Mouse::unused};
    const Gpu gpu{options, findings, &window, {.required = {accelerationStructures, rayQueries}}};
    FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = options.frames}};

    const Sheets sheets{gpu};
    constexpr vk::DescriptorType type = vk::DescriptorType::eAccelerationStructureKHR;
    SetAllocator allocator{gpu, std::array{fragmentBinding(0, type)}};
    const vk::DescriptorSet set = allocator.allocate();
    const vk::AccelerationStructureKHR top = sheets.topLevel();
    const vk::WriteDescriptorSetAccelerationStructureKHR which{.accelerationStructureCount = 1,
                                                               .pAccelerationStructures = &top};
    gpu.device.updateDescriptorSets(
        vk::WriteDescriptorSet{.pNext = &which, .dstSet = set, .descriptorCount = 1, .descriptorType = type},
        {});

    const vk::PushConstantRange range =
        pushRange(vk::ShaderStageFlagBits::eFragment, 0, sizeof(ViewConstants));
    const vk::raii::PipelineLayout layout =
        createPipelineLayout(gpu, std::array{allocator.layout()}, std::array{range});
    const vk::raii::Pipeline pipeline =
        GraphicsPipelineBuilder{}
            .addShader(vk::ShaderStageFlagBits::eVertex, shaders::fullscreenVert)
            .addShader(vk::ShaderStageFlagBits::eFragment, shaders::laceRaysFrag)
            .addColorAttachment(loop.format())
            .build(gpu, *layout);
    const auto draw = [&](const Frame& frame) {
        const ViewConstants view{
            .toSun = glm::normalize(glm::vec3{std::cos(frame.seconds), 2, std::sin(frame.seconds)}),
            .shadows = shadows,
            .size = {frame.extent.width, frame.extent.height}};
        beginRendering(frame.commands, frame.view, frame.extent, night);
        setViewportAndScissor(frame.commands, frame.extent);
        frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline);
        frame.commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout, 0, set, {});
        push(frame.commands, *layout, range, bytesOf(view));
        frame.commands.draw(3, 1, 0, 0);
        frame.commands.endRendering();
    };
    loop.run({.draw = draw});
}

} // namespace

int main(int argc, char** argv) {
    bool shadows = true;
    const Program program{
        .summary = "Traces rays through two sheets with holes.",
        .switches = {{'S', "shadows", &shadows, "Send a ray toward the sun"}},
    };
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, shadows); });
}
