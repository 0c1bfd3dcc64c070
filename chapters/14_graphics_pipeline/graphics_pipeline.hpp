#pragma once

#include "05_device/gpu.hpp"

#include <span>
#include <vector>

namespace steps {

// [begin overwrite]
/// No blending. The write mask is still needed: with a mask of zero, nothing is written.
constexpr vk::PipelineColorBlendAttachmentState overwrite{
    .blendEnable = VK_FALSE,
    .colorWriteMask = vk::ColorComponentFlagBits::eR | vk::ColorComponentFlagBits::eG |
                      vk::ColorComponentFlagBits::eB | vk::ColorComponentFlagBits::eA,
};
// [end overwrite]

// [begin builder]
/// Vulkan's own structs, filled in for solid triangles. Change the fields that differ, then call build().
class GraphicsPipelineBuilder {
public:
    /// No vertex buffers, until chapter 15.
    vk::PipelineVertexInputStateCreateInfo vertexInput;
    vk::PipelineInputAssemblyStateCreateInfo inputAssembly{.topology = vk::PrimitiveTopology::eTriangleList};
    vk::PipelineRasterizationStateCreateInfo rasterization{
        .polygonMode = vk::PolygonMode::eFill,
        .cullMode = vk::CullModeFlagBits::eBack,
        .frontFace = vk::FrontFace::eCounterClockwise,
        .lineWidth = 1, // Zero is an error, even where no line is drawn.
    };
    vk::PipelineMultisampleStateCreateInfo multisample{.rasterizationSamples = vk::SampleCountFlagBits::e1};
    /// No depth test, until chapter 18.
    vk::PipelineDepthStencilStateCreateInfo depthStencil;
    vk::Format depthFormat = vk::Format::eUndefined;
    vk::Format stencilFormat = vk::Format::eUndefined;
    /// No render pass, until chapter 25.
    vk::RenderPass renderPass;
    std::uint32_t subpass = 0;
    /// No cache, until chapter 34. `next` adds structs to the pipeline's pNext chain.
    const vk::raii::PipelineCache* cache = nullptr;
    const void* next = nullptr;
    /// Commands set these, so a resize needs no new pipeline.
    std::vector<vk::DynamicState> dynamicStates{vk::DynamicState::eViewport, vk::DynamicState::eScissor};

    /// The code, and chapter 16's constants, have to live until build() has returned.
    GraphicsPipelineBuilder& addShader(vk::ShaderStageFlagBits stage, std::span<const std::uint32_t> spirv,
                                       const vk::SpecializationInfo* constants = nullptr,
                                       const char* entryPoint = "main");
    /// Adds a color attachment. The first one receives the fragment shader's output at location 0.
    GraphicsPipelineBuilder&
    addColorAttachment(vk::Format format, const vk::PipelineColorBlendAttachmentState& blend = overwrite);

    [[nodiscard]] vk::raii::Pipeline build(const Gpu& gpu, vk::PipelineLayout layout) const;
    // [end builder]

private:
    struct Shader {
        vk::ShaderStageFlagBits stage;
        std::span<const std::uint32_t> spirv;
        const vk::SpecializationInfo* constants;
        const char* entryPoint;
    };

    std::vector<Shader> shaders_;
    std::vector<vk::Format> colorFormats_;
    std::vector<vk::PipelineColorBlendAttachmentState> blends_;
};

} // namespace steps
