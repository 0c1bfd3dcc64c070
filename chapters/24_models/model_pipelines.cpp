#include "24_models/model_pipelines.hpp"

#include "16_push_constants/constants.hpp"
#include "22_blending/blending.hpp"
#include "shaders/model.vert.h"

#include <algorithm>
#include <array>
#include <cstddef>

namespace steps {
namespace {

constexpr vk::VertexInputBindingDescription modelBinding{.binding = 0, .stride = sizeof(ModelVertex)};

constexpr std::array<vk::VertexInputAttributeDescription, 4> modelAttributes{{
    {.location = 0, .format = vk::Format::eR32G32B32Sfloat, .offset = offsetof(ModelVertex, position)},
    {.location = 1, .format = vk::Format::eR32G32B32Sfloat, .offset = offsetof(ModelVertex, normal)},
    {.location = 2, .format = vk::Format::eR32G32Sfloat, .offset = offsetof(ModelVertex, uv)},
    {.location = 3, .format = vk::Format::eR32G32B32A32Sfloat, .offset = offsetof(ModelVertex, color)},
}};

vk::PrimitiveTopology listOf(Topology topology) {
    if (topology == Topology::triangles) {
        return vk::PrimitiveTopology::eTriangleList;
    }
    return topology == Topology::lines ? vk::PrimitiveTopology::eLineList : vk::PrimitiveTopology::ePointList;
}

} // namespace

// [begin pipeline]
GraphicsPipelineBuilder modelPipeline(Topology topology, AlphaMode alphaMode) {
    GraphicsPipelineBuilder builder;
    builder.vertexInput.setVertexBindingDescriptions(modelBinding);
    builder.vertexInput.setVertexAttributeDescriptions(modelAttributes);
    builder.inputAssembly.topology = listOf(topology);
    builder.depthStencil = alphaMode == AlphaMode::blend ? hidesNothing : nearestWins;
    builder.dynamicStates.push_back(vk::DynamicState::eCullMode);
    builder.dynamicStates.push_back(vk::DynamicState::eFrontFace);
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::modelVert);
    return builder;
}

vk::Pipeline ModelPipelines::get(const PipelineKey& key) {
    if (!pipelines_.contains(key)) {
        const bool blended = key.alphaMode == AlphaMode::blend;
        Specialization constants;
        constants.set(0, vk::Bool32{key.alphaMode == AlphaMode::mask});
        constants.set(1, vk::Bool32{blended});
        constants.set(2, vk::Bool32{key.topology == Topology::triangles});
        const vk::SpecializationInfo info = constants.info();

        // The recipe is modelPipeline(), unless the renderer has set another.
        GraphicsPipelineBuilder builder = recipe_(key.topology, key.alphaMode);
        builder.addShader(vk::ShaderStageFlagBits::eFragment, fragmentShaders_.at(key.fragmentShader), &info);
        builder.addColorAttachment(colorFormat_, blended ? blendOver : overwrite);
        target_.fit(builder);
        pipelines_.emplace(key, builder.build(gpu_, layout_));
    }
    return *pipelines_.at(key);
}
// [end pipeline]

std::size_t ModelPipelines::addShader(std::span<const std::uint32_t> spirv) {
    std::vector<std::uint32_t> code(spirv.begin(), spirv.end());
    const std::size_t index = std::ranges::find(fragmentShaders_, code) - fragmentShaders_.begin();
    if (index == fragmentShaders_.size()) {
        fragmentShaders_.push_back(std::move(code));
    }
    return index;
}

} // namespace steps
