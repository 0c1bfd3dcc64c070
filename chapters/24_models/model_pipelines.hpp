#pragma once

#include "23_multisampling/multisampling.hpp"
#include "24_models/model.hpp"

#include <map>
#include <span>
#include <vector>

namespace steps {

/// A builder with the vertex layout of ModelVertex, with model.vert, and with a dynamic cull mode and front
/// face. It has no fragment shader and no attachments yet.
GraphicsPipelineBuilder modelPipeline(Topology topology, AlphaMode alphaMode);

/// A function such as modelPipeline(), which may choose another vertex shader and more attributes.
using PipelineRecipe = GraphicsPipelineBuilder (*)(Topology, AlphaMode);

// [begin key]
/// Everything in which the pipelines for two primitives can differ.
struct PipelineKey {
    AlphaMode alphaMode = AlphaMode::opaque;
    Topology topology = Topology::triangles;
    /// A result of ModelPipelines::addShader.
    std::size_t fragmentShader = 0;

    auto operator<=>(const PipelineKey&) const = default;
};
// [end key]

/// The pipelines that draw models to one target. Each is built when it is first asked for.
class ModelPipelines {
public:
    /// The target and the layout have to outlive it.
    ModelPipelines(const Gpu& gpu, const MultisampleTarget& target, vk::Format colorFormat,
                   vk::PipelineLayout layout)
        : gpu_{gpu}, target_{target}, colorFormat_{colorFormat}, layout_{layout} {}

    /// Keeps a copy of a fragment shader, and returns its index. The same code gets the same index again.
    std::size_t addShader(std::span<const std::uint32_t> spirv);

    /// Call it before the first get().
    void setRecipe(PipelineRecipe recipe) { recipe_ = recipe; }

    vk::Pipeline get(const PipelineKey& key);

private:
    const Gpu& gpu_;
    const MultisampleTarget& target_;
    vk::Format colorFormat_;
    vk::PipelineLayout layout_;
    PipelineRecipe recipe_ = modelPipeline;
    std::vector<std::vector<std::uint32_t>> fragmentShaders_;
    std::map<PipelineKey, vk::raii::Pipeline> pipelines_;
};

} // namespace steps
