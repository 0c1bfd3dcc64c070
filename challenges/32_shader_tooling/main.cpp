#include "09_frame_loop/frame_loop.hpp"
#include "10_buffers/buffer.hpp"
#include "12_descriptors/descriptors.hpp"
#include "12_descriptors/set_allocator.hpp"
#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "16_push_constants/constants.hpp"
#include "challenge/merged_layout.hpp"
#include "common/glm.hpp"
#include "common/program.hpp"
#include "shaders/color_coil.frag.h"
#include "shaders/color_coil.vert.h"

using namespace steps;

namespace {

/// A set with one uniform buffer, which holds four floats.
struct UniformSet {
    UniformSet(const Gpu& gpu, const SetBindings& bindings, glm::vec4 values)
        : buffer{createBuffer(gpu, sizeof(values), vk::BufferUsageFlagBits::eUniformBuffer, cpuWrites)},
          allocator{gpu, bindings}, set{allocator.allocate()} {
        buffer.memory.write(bytesOf(values));
        writeUniformBuffer(gpu, set, bindings.at(0).binding, {*buffer.handle, 0, sizeof(values)});
    }

    Buffer buffer;
    SetAllocator allocator;
    vk::DescriptorSet set;
};

void run(const Options& options, Findings& findings) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = options.frames}};

    using enum vk::ShaderStageFlagBits;
    const std::array stages{ReflectedStage{eVertex, reflect(shaders::colorCoilVert, eVertex)},
                            ReflectedStage{eFragment, reflect(shaders::colorCoilFrag, eFragment)}};
    const MergedLayout layout = createMergedLayout(gpu, stages);
    const std::vector<SetBindings> sets = mergeSets(stages);
    const UniformSet coil{gpu, sets.at(0), {/*zoom*/ 12, /*arms*/ 3, 0, 0}};
    const UniformSet palette{gpu, sets.at(2), {0, 1, 2.5f, 0}};
    const vk::raii::Pipeline pipeline = GraphicsPipelineBuilder{}
                                            .addShader(eVertex, shaders::colorCoilVert)
                                            .addShader(eFragment, shaders::colorCoilFrag)
                                            .addColorAttachment(loop.format())
                                            .build(gpu, *layout.handle);

    const auto draw = [&](const Frame& frame) {
        const vk::raii::CommandBuffer& commands = frame.commands;
        const glm::vec3 constants{frame.extent.width, frame.extent.height, frame.seconds};
        beginRendering(commands, frame.view, frame.extent, night);
        setViewportAndScissor(commands, frame.extent);
        commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline);
        commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout.handle, 0, coil.set, {});
        commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout.handle, 2, palette.set, {});
        push(commands, *layout.handle, layout.pushRange, bytesOf(constants));
        commands.draw(3, 1, 0, 0);
        commands.endRendering();
    };
    loop.run({.draw = draw});
}

} // namespace

int main(int argc, char** argv) {
    return Program{.summary = "Draws a spiral, with a layout that reflection finds."}.run(argc, argv, run);
}
