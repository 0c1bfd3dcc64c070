// Drawing with no pipeline. The GPU needs the feature set `shaderObjects`.
#pragma once

#include "14_graphics_pipeline/graphics_pipeline.hpp"

#include <span>

namespace steps {

// [begin pair]
struct ShaderRequest {
    std::span<const std::uint32_t> vertexSpirv;
    std::span<const std::uint32_t> fragmentSpirv;
    /// The same as those of the pipeline layout with which sets are bound and constants are pushed.
    std::span<const vk::DescriptorSetLayout> sets;
    std::span<const vk::PushConstantRange> constants;
};

struct ShaderPair {
    vk::raii::ShaderEXT vertex;
    vk::raii::ShaderEXT fragment;
};
// [end pair]

/// Both entry points are "main". The two shaders are linked, so they have to be bound together.
ShaderPair createShaderPair(const Gpu& gpu, const ShaderRequest& request);
void bindShaderPair(const vk::raii::CommandBuffer& commands, const ShaderPair& shaders);

// [begin state]
/// The state that differs between this course's draws. The rest is as in a new GraphicsPipelineBuilder.
struct DrawState {
    std::span<const vk::VertexInputBindingDescription2EXT> bindings;
    std::span<const vk::VertexInputAttributeDescription2EXT> attributes;
    vk::CullModeFlags cullMode = vk::CullModeFlagBits::eBack;
    /// For the one color attachment.
    vk::PipelineColorBlendAttachmentState blend = overwrite;
};
// [end state]

/// Sets all that a draw of triangles with shader objects needs, whatever was set before. The viewport and the
/// scissor cover `extent`. There is one sample, and no depth or stencil test.
void setDrawState(const vk::raii::CommandBuffer& commands, vk::Extent2D extent, const DrawState& state);

} // namespace steps
