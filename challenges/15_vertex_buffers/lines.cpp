#include "challenge/lines.hpp"

#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "shaders/field.frag.h"
#include "shaders/segment.vert.h"

#include <cstddef>
#include <vector>

namespace steps {
namespace {

struct SegmentInput {
    std::vector<vk::VertexInputBindingDescription> bindings;
    std::vector<vk::VertexInputAttributeDescription> attributes;
    vk::PrimitiveTopology topology = vk::PrimitiveTopology::eTriangleList;
};

SegmentInput describeSegments() {
    SegmentInput input{.topology = vk::PrimitiveTopology::eTriangleStrip};
    // A segment is an instance. Binding 0 gives its start, and binding 1 its end.
    for (const std::uint32_t binding : {0U, 1U}) {
        input.bindings.push_back(
            {.binding = binding, .stride = sizeof(LinePoint), .inputRate = vk::VertexInputRate::eInstance});
        const auto addAttribute = [&](vk::Format format, std::uint32_t offset) {
            const auto location = static_cast<std::uint32_t>(input.attributes.size());
            input.attributes.push_back(
                {.location = location, .binding = binding, .format = format, .offset = offset});
        };
        addAttribute(vk::Format::eR16G16Snorm, offsetof(LinePoint, position));
        addAttribute(vk::Format::eR8G8B8A8Unorm, offsetof(LinePoint, color));
        addAttribute(vk::Format::eR32Sfloat, offsetof(LinePoint, width));
    }
    return input;
}

} // namespace

Lines::Lines(const Gpu& gpu, vk::Format targetFormat, std::span<const LinePoint> points)
    : points_{uploadVertices(gpu, std::as_bytes(points))}, layout_{createPipelineLayout(gpu, {})} {
    const SegmentInput input = describeSegments();
    GraphicsPipelineBuilder builder;
    builder.vertexInput.setVertexBindingDescriptions(input.bindings);
    builder.vertexInput.setVertexAttributeDescriptions(input.attributes);
    builder.inputAssembly.topology = input.topology;
    builder.inputAssembly.primitiveRestartEnable = input.topology == vk::PrimitiveTopology::eTriangleStrip;
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::segmentVert);
    builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::fieldFrag);
    builder.addColorAttachment(targetFormat);
    pipeline_ = builder.build(gpu, *layout_);
}

void Lines::draw(const vk::raii::CommandBuffer& commands, std::uint32_t first, std::uint32_t count) const {
    if (count < 2) {
        return;
    }
    commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline_);
    // The same buffer twice, the second time from one point further on.
    commands.bindVertexBuffers(/*firstBinding=*/0, {*points_.handle, *points_.handle},
                               {0, sizeof(LinePoint)});
    commands.draw(/*vertexCount=*/4, /*instanceCount=*/count - 1, /*firstVertex=*/0, /*firstInstance=*/first);
}

} // namespace steps
