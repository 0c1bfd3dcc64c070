#include "instanced_city/city.hpp"

#include "10_buffers/buffer.hpp"
#include "12_descriptors/descriptors.hpp"
#include "12_descriptors/set_allocator.hpp"
#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "16_push_constants/constants.hpp"
#include "shaders/city.frag.h"
#include "shaders/city.vert.h"

#include <algorithm>
#include <array>

namespace steps {
namespace {

static_assert(sizeof(Building) == 11 * sizeof(float), "city.vert reads a building as 11 words");

struct View {
    glm::vec2 center;
    glm::vec2 scale;
};

/// An index is 4 * face + corner, which is all that city.vert needs. The faces that may be turned away come
/// first, so the others paint over them and nothing has to be culled.
constexpr std::array<std::uint16_t, 24> indices{0,  1,  2,  4,  5,  6,  8,  9,  10, 12, 13, 14,
                                                16, 17, 18, 18, 17, 19, 20, 21, 22, 22, 21, 23};

Buffer uploadBackToFront(const Gpu& gpu, std::vector<Building> buildings) {
    std::ranges::sort(buildings, {},
                      [](const Building& building) { return building.lot.x + building.lot.y; });
    return uploadBuffer(gpu, std::as_bytes(std::span{buildings}), vk::BufferUsageFlagBits::eStorageBuffer,
                        {vk::PipelineStageFlagBits2::eVertexShader, vk::AccessFlagBits2::eShaderStorageRead});
}

View viewOf(const City& city, const Frame& frame) {
    const glm::vec2 size{frame.extent.width, frame.extent.height};
    return {
        .center = glm::vec2{glm::dvec2{city.center} + frame.seconds * glm::dvec2{city.drift}},
        .scale = 2 * std::min(size.x, size.y) / city.span / size,
    };
}

} // namespace

void showCity(const Gpu& gpu, FrameLoop& loop, const City& city) {
    const Buffer buildings = uploadBackToFront(gpu, city.buildings);
    const Buffer mesh =
        uploadBuffer(gpu, bytesOf(indices), vk::BufferUsageFlagBits::eIndexBuffer,
                     {vk::PipelineStageFlagBits2::eIndexInput, vk::AccessFlagBits2::eIndexRead});

    constexpr vk::DescriptorSetLayoutBinding binding{0, vk::DescriptorType::eStorageBuffer, 1,
                                                     vk::ShaderStageFlagBits::eVertex};
    SetAllocator sets{gpu, std::array{binding}};
    const vk::DescriptorSet set = sets.allocate();
    const vk::DescriptorBufferInfo all{.buffer = *buildings.handle, .range = VK_WHOLE_SIZE};
    const vk::WriteDescriptorSet write{
        .dstSet = set, .descriptorCount = 1, .descriptorType = binding.descriptorType, .pBufferInfo = &all};
    gpu.device.updateDescriptorSets(write, {});

    const vk::PushConstantRange viewRange = pushRange(vk::ShaderStageFlagBits::eVertex, 0, sizeof(View));
    const vk::raii::PipelineLayout layout =
        createPipelineLayout(gpu, std::array{sets.layout()}, std::array{viewRange});
    GraphicsPipelineBuilder builder;
    builder.rasterization.cullMode = vk::CullModeFlagBits::eNone;
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::cityVert);
    builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::cityFrag);
    builder.addColorAttachment(loop.format());
    const vk::raii::Pipeline pipeline = builder.build(gpu, *layout);

    const auto draw = [&](const Frame& frame) {
        const vk::raii::CommandBuffer& commands = frame.commands;
        beginRendering(commands, frame.view, frame.extent, night);
        setViewportAndScissor(commands, frame.extent);
        commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline);
        commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout, 0, set, {});
        commands.bindIndexBuffer(*mesh.handle, 0, vk::IndexType::eUint16);
        push(commands, *layout, viewRange, bytesOf(viewOf(city, frame)));
        commands.drawIndexed(indices.size(), static_cast<std::uint32_t>(city.buildings.size()), 0, 0, 0);
        commands.endRendering();
    };
    loop.run({.draw = draw});
}

} // namespace steps
