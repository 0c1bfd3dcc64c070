#include "frame_budget/town.hpp"

#include "12_descriptors/descriptors.hpp"
#include "16_push_constants/constants.hpp"
#include "17_uniform_buffers/blocks.hpp"
#include "17_uniform_buffers/solids.hpp"
#include "18_depth_stencil/depth.hpp"
#include "shaders/town.frag.h"
#include "shaders/town.vert.h"

#include <algorithm>

namespace steps {
namespace {

// [begin culled]
/// Fills `shown` with the houses whose ball is outside none of the view's sides.
void cull(const Town& town, const glm::mat4& worldToClip, std::vector<House>& shown) {
    const glm::mat4 rows = glm::transpose(worldToClip);
    const std::array sides{rows[3] + rows[0], rows[3] - rows[0], rows[3] + rows[1], rows[3] - rows[1]};
    shown.clear();
    std::ranges::copy_if(town.houses, std::back_inserter(shown), [&](const House& house) {
        const float radius = glm::length(house.size) / 2;
        return std::ranges::all_of(sides, [&](const glm::vec4& side) {
            return glm::dot(side, {house.center, 1}) >= -radius * glm::length(glm::vec3{side});
        });
    });
}
// [end culled]

vk::raii::Pipeline createHousePipeline(const Gpu& gpu, vk::Format format, vk::PipelineLayout layout) {
    constexpr std::array<vk::VertexInputBindingDescription, 2> bindings{
        {{0, sizeof(SolidVertex)}, {1, sizeof(House), vk::VertexInputRate::eInstance}}};
    constexpr vk::Format vec3 = vk::Format::eR32G32B32Sfloat;
    constexpr std::array<vk::VertexInputAttributeDescription, 5> attributes{{
        {0, 0, vec3, offsetof(SolidVertex, position)},
        {1, 0, vec3, offsetof(SolidVertex, normal)},
        {2, 1, vec3, offsetof(House, center)},
        {3, 1, vec3, offsetof(House, size)},
        {4, 1, vec3, offsetof(House, color)},
    }};
    GraphicsPipelineBuilder builder;
    builder.vertexInput.setVertexBindingDescriptions(bindings).setVertexAttributeDescriptions(attributes);
    builder.depthStencil = nearestWins;
    builder.depthFormat = chooseDepthFormat(gpu);
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::townVert);
    builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::townFrag);
    return builder.addColorAttachment(format).build(gpu, layout);
}

} // namespace

void showTown(const Gpu& gpu, FrameLoop& loop, const Town& town,
              const std::function<OrbitCamera()>& readCamera) {
    // [begin steady]
    const Mesh cube = uploadCube(gpu);
    const UniformRanges views{gpu, sizeof(ViewBlock), 1, loop.framesInFlight()};
    const vk::raii::PipelineLayout layout = createPipelineLayout(gpu, std::array{views.layout()});
    const vk::raii::Pipeline pipeline = createHousePipeline(gpu, loop.format(), *layout);
    std::vector<Buffer> instances;
    while (instances.size() < loop.framesInFlight()) {
        instances.push_back(createBuffer(gpu, town.houses.size() * sizeof(House),
                                         vk::BufferUsageFlagBits::eVertexBuffer, cpuWrites));
    }
    std::vector<House> shown;
    std::optional<Attachment> depth;
    const auto resize = [&](vk::Extent2D extent) {
        depth.emplace(createDepthBuffer(gpu, chooseDepthFormat(gpu), extent));
    };
    // [end steady]

    // [begin draws]
    const auto draw = [&](const Frame& frame) {
        const ViewBlock view = describeView(town.circling(readCamera(), frame.seconds), frame.extent);
        cull(town, view.worldToClip, shown);
        const Buffer& buffer = instances[frame.slot];
        if (!shown.empty()) {
            buffer.memory.write(std::as_bytes(std::span{shown}));
        }

        beginRendering(frame, night, depth.value());
        frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline);
        views.bind(frame.commands, *layout, 0, views.write(frame.slot, 0, bytesOf(view)));
        bindMesh(frame.commands, cube);
        frame.commands.bindVertexBuffers(1, *buffer.handle, vk::DeviceSize{0});
        frame.commands.drawIndexed(cube.indexCount, static_cast<std::uint32_t>(shown.size()), 0, 0, 0);
        frame.commands.endRendering();
    };
    // [end draws]
    loop.run({.resize = resize, .draw = draw});
}

} // namespace steps
