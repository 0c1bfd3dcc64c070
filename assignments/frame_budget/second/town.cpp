// Three faces for each house, a test of all eight corners, and one buffer with a part for each frame.
#include "frame_budget/town.hpp"

#include "10_buffers/buffer.hpp"
#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "16_push_constants/constants.hpp"
#include "18_depth_stencil/depth.hpp"
#include "shaders/town.frag.h"
#include "shaders/town.vert.h"

namespace steps {
namespace {

struct EyeConstants {
    glm::mat4 worldToClip;
    glm::vec3 eye;
};

bool isOutside(const House& house, const glm::mat4& worldToClip) {
    glm::bvec4 allBeyond{true};
    for (int corner = 0; corner < 8; ++corner) {
        const glm::vec3 offset = glm::vec3{corner & 1, corner >> 1 & 1, corner >> 2} - 0.5f;
        const glm::vec4 clip = worldToClip * glm::vec4{house.center + house.size * offset, 1};
        allBeyond =
            allBeyond && glm::greaterThan(glm::vec4{clip.x, -clip.x, clip.y, -clip.y}, glm::vec4{clip.w});
    }
    return glm::any(allBeyond);
}

} // namespace

void showTown(const Gpu& gpu, FrameLoop& loop, const Town& town,
              const std::function<OrbitCamera()>& readCamera) {
    const vk::PushConstantRange range = pushRange(vk::ShaderStageFlagBits::eVertex, 0, sizeof(EyeConstants));
    const auto layout = createPipelineLayout(gpu, {}, {&range, 1});
    const vk::VertexInputBindingDescription binding{0, sizeof(House), vk::VertexInputRate::eInstance};
    std::array<vk::VertexInputAttributeDescription, 3> columns;
    for (std::uint32_t column = 0; column < 3; ++column) {
        columns.at(column) = {column, 0, vk::Format::eR32G32B32Sfloat, 12 * column};
    }
    GraphicsPipelineBuilder recipe{};
    recipe.addColorAttachment(loop.format())
        .addShader(vk::ShaderStageFlagBits::eVertex, shaders::townVert)
        .addShader(vk::ShaderStageFlagBits::eFragment, shaders::townFrag);
    recipe.vertexInput.setVertexBindingDescriptions(binding).setVertexAttributeDescriptions(columns);
    recipe.rasterization.cullMode = vk::CullModeFlagBits::eNone;
    recipe.depthFormat = chooseDepthFormat(gpu);
    recipe.depthStencil = nearestWins;
    const auto pipeline = recipe.build(gpu, *layout);

    const vk::DeviceSize part = alignUp(town.houses.size() * sizeof(House), 256);
    const Buffer parts =
        createBuffer(gpu, part * loop.framesInFlight(), vk::BufferUsageFlagBits::eVertexBuffer, cpuWrites);
    std::optional<Attachment> depths;
    FrameCallbacks callbacks;
    callbacks.resize = [&](vk::Extent2D extent) {
        depths.emplace(createDepthBuffer(gpu, recipe.depthFormat, extent));
    };
    callbacks.draw = [&](const Frame& frame) {
        const OrbitCamera camera = town.circling(readCamera(), frame.seconds);
        const EyeConstants constants{camera.viewToClip(frame.extent) * camera.worldToView(), camera.eye()};
        std::uint32_t count = 0;
        for (const House& house : town.houses) {
            if (!isOutside(house, constants.worldToClip)) {
                parts.memory.write(bytesOf(house), frame.slot * part + count++ * sizeof(House));
            }
        }
        beginRendering(frame, night, depths.value());
        push(frame.commands, *layout, range, bytesOf(constants));
        frame.commands.bindVertexBuffers(0, *parts.handle, frame.slot * part);
        frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline);
        frame.commands.draw(18, count, 0, 0);
        frame.commands.endRendering();
    };
    loop.run(callbacks);
}

} // namespace steps
