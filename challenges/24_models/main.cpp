#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "17_uniform_buffers/blocks.hpp"
#include "17_uniform_buffers/uniform_ranges.hpp"
#include "challenge/batches.hpp"
#include "common/program.hpp"
#include "shaders/batched.frag.h"
#include "shaders/batched.vert.h"

#include <array>
#include <cstddef>

using namespace steps;

namespace {

void addBox(Model& model, glm::vec3 center, glm::vec3 size, glm::vec4 color) {
    const auto firstVertex = static_cast<std::uint32_t>(model.vertices.size());
    model.primitives.push_back({.firstIndex = static_cast<std::uint32_t>(model.indices.size()),
                                .indexCount = 36,
                                .firstVertex = firstVertex});
    for (std::uint32_t face = 0; face < 6; ++face) {
        const glm::vec3 normal = glm::mat3{face < 3 ? 1.0f : -1.0f}[static_cast<int>(face % 3)];
        const glm::vec3 up{normal.z, normal.x, normal.y};
        for (const glm::vec2 corner : {glm::vec2{-1, 1}, {-1, -1}, {1, -1}, {1, 1}}) {
            const glm::vec3 outward = normal + corner.x * glm::cross(up, normal) + corner.y * up;
            model.vertices.push_back(
                {.position = center + outward * size / 2.0f, .normal = normal, .color = color});
        }
        const std::uint32_t first = 4 * face;
        model.indices.insert(model.indices.end(), {first, first + 1, first + 2, first, first + 2, first + 3});
    }
}

/// A step and a post, which are placed 24 times for each staircase.
Model makeStaircases() {
    Model model;
    addBox(model, {0.6f, 0, 0}, {1.2f, 0.1f, 0.36f}, {0.85f, 0.5f, 0.2f, 1});
    addBox(model, {1.1f, 0.35f, 0}, {0.1f, 0.6f, 0.1f}, {0.2f, 0.6f, 0.9f, 1});
    for (int step = 0; step < 24; ++step) {
        const glm::dmat4 raised = glm::translate(glm::dmat4{1}, {1.5, 0.14 * step - 1.8, 0});
        const glm::dmat4 placed = glm::rotate(raised, 0.35 * step, {0, 1, 0});
        for (const glm::dmat4& toScene : {placed, glm::scale(glm::dmat4{1}, {-1, 1, 1}) * placed}) {
            model.parts.insert(model.parts.end(),
                               {{.primitive = 0, .toScene = toScene}, {.primitive = 1, .toScene = toScene}});
        }
    }
    return model;
}

vk::raii::Pipeline createPipeline(const Gpu& gpu, vk::PipelineLayout layout, vk::Format colorFormat,
                                  vk::Format depthFormat) {
    const std::array<vk::VertexInputBindingDescription, 2> bindings{{
        {.binding = 0, .stride = sizeof(ModelVertex)},
        {.binding = 1, .stride = sizeof(PartConstants), .inputRate = vk::VertexInputRate::eInstance},
    }};
    std::array<vk::VertexInputAttributeDescription, 10> attributes{{
        {.location = 0, .format = vk::Format::eR32G32B32Sfloat, .offset = offsetof(ModelVertex, position)},
        {.location = 1, .format = vk::Format::eR32G32B32Sfloat, .offset = offsetof(ModelVertex, normal)},
        {.location = 2, .format = vk::Format::eR32G32B32Sfloat, .offset = offsetof(ModelVertex, color)},
    }};
    // The two matrices have seven columns, of 16 bytes each.
    for (std::uint32_t column = 0; column < 7; ++column) {
        attributes[3 + column] =
            vk::VertexInputAttributeDescription{.location = 3 + column,
                                                .binding = 1,
                                                .format = vk::Format::eR32G32B32A32Sfloat,
                                                .offset = 16 * column};
    }
    GraphicsPipelineBuilder builder;
    builder.vertexInput.setVertexBindingDescriptions(bindings).setVertexAttributeDescriptions(attributes);
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::batchedVert);
    builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::batchedFrag);
    builder.addColorAttachment(colorFormat);
    builder.depthStencil = nearestWins;
    builder.depthFormat = depthFormat;
    builder.dynamicStates.push_back(vk::DynamicState::eFrontFace);
    return builder.build(gpu, layout);
}

void run(const Options& options, Findings& findings, OrbitCamera& camera) {
    Window window{options};
    Input input{window.handle(), options.switches};
    const Gpu gpu{options, findings, &window};
    FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = options.frames}};

    const Model model = makeStaircases();
    const BatchPlan plan = planBatches(model);
    const Mesh mesh = uploadMesh(gpu, std::as_bytes(std::span{model.vertices}), model.indices);
    const Buffer instances = uploadVertices(gpu, std::as_bytes(std::span{plan.instances}));
    const UniformRanges views{gpu, sizeof(ViewBlock), 1, loop.framesInFlight()};
    const vk::raii::PipelineLayout layout = createPipelineLayout(gpu, std::array{views.layout()});
    const vk::Format depthFormat = chooseDepthFormat(gpu);
    const vk::raii::Pipeline pipeline = createPipeline(gpu, *layout, loop.format(), depthFormat);
    std::optional<Attachment> depth;

    const auto draw = [&](const Frame& frame) {
        camera.follow(input.takeMotion());
        beginRendering(frame, night, depth.value());
        const ViewBlock view = describeView(camera, frame.extent);
        views.bind(frame.commands, *layout, /*setNumber=*/0, views.write(frame.slot, 0, bytesOf(view)));
        frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline);
        bindMesh(frame.commands, mesh);
        recordBatches(frame.commands, model, plan.batches, *instances.handle);
        frame.commands.endRendering();
    };
    loop.run(
        {.resize = [&](vk::Extent2D extent) { depth.emplace(createDepthBuffer(gpu, depthFormat, extent)); },
         .draw = draw});
}

} // namespace

int main(int argc, char** argv) {
    OrbitCamera camera{.yaw = 10, .pitch = 20, .distance = 6.5f};
    const Program program{.summary = "Draws two staircases in a few draws.",
                          .flags = withCameraFlags(camera)};
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, camera); });
}
