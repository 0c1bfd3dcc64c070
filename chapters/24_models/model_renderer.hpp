#pragma once

#include "15_vertex_buffers/mesh.hpp"
#include "16_push_constants/constants.hpp"
#include "24_models/material_sets.hpp"
#include "24_models/model_pipelines.hpp"

#include <functional>
#include <vector>

namespace steps {

// [begin instance]
/// The number that a renderer's add() has returned for a model.
using ModelId = std::size_t;

/// One appearance of a model in a frame. A model may have any number of instances.
struct ModelInstance {
    ModelId model = 0;
    /// The model matrix: from the model's own coordinates to the world. It may scale unevenly, and mirror.
    glm::dmat4 transform{1};

    bool operator==(const ModelInstance&) const = default;
};
// [end instance]

// [begin constants]
struct PartConstants {
    glm::mat4 objectToWorld;
    /// A mat3, each of whose columns takes 16 bytes.
    glm::mat3x4 normalToWorld;
};
// [end constants]

/// The push constants that PartConstants leaves free. A frame may fill them for its fragment shaders.
constexpr vk::PushConstantRange fragmentPushRange{
    .stageFlags = vk::ShaderStageFlagBits::eFragment,
    .offset = sizeof(PartConstants),
    .size = portablePushSize - sizeof(PartConstants),
};

// [begin draw]
/// Everything that the draw call for one part of one instance needs.
struct Draw {
    ModelId model = 0;
    /// Its `material` is an index into the materials of all models.
    Primitive primitive;
    PipelineKey pipelineKey;
    vk::Pipeline pipeline;
    vk::CullModeFlags culled;
    vk::FrontFace frontFace = vk::FrontFace::eCounterClockwise;
    PartConstants constants{};
    /// The center of its bounding box, in the world.
    glm::vec3 center{0};
    /// Its position before sorting. That decides between equal draws, so that they never swap and flicker.
    std::size_t order = 0;
};

struct DrawList {
    /// The alpha modes `opaque` and `mask`, sorted by pipeline and then by material.
    std::vector<Draw> opaque;
    /// Sorted from back to front.
    std::vector<Draw> blended;
    /// The box around all draws, in the world.
    Bounds bounds;
};
// [end draw]

/// Records a program's own draw calls into a rendering that a renderer has begun.
using DrawCallback = std::function<void(const Frame&)>;

/// Keeps models on the GPU, and records their draw calls. Its owner begins the rendering and binds the view.
class ModelRenderer {
public:
    /// `setLayouts` are the owner's: set 0, with a ViewBlock, and then any sets from 2 on. Set 1 is the
    /// material. The target has to outlive this.
    ModelRenderer(const Gpu& gpu, const MultisampleTarget& target, vk::Format colorFormat,
                  std::vector<vk::DescriptorSetLayout> setLayouts);
    ModelRenderer(const ModelRenderer&) = delete;
    ModelRenderer& operator=(const ModelRenderer&) = delete;

    [[nodiscard]] vk::PipelineLayout layout() const { return *layout_; }

    /// Replaces modelPipeline() as the start of every pipeline. Call it before the first add().
    void setPipelineRecipe(PipelineRecipe recipe) { pipelines_.setRecipe(recipe); }

    /// Uploads a model, which need not outlive this call, and builds its pipelines. It waits for the GPU.
    ModelId add(const Model& model, std::span<const std::uint32_t> fragmentShader);

    /// Brings the draw list up to date for a frame. It returns whether the instances have changed.
    bool update(std::span<const ModelInstance> instances, glm::vec3 eye);
    [[nodiscard]] const DrawList& drawList() const { return drawList_; }

    /// Records these draws in this order, and binds their meshes, pipelines and materials.
    void record(const vk::raii::CommandBuffer& commands, std::span<const Draw> draws) const;

private:
    struct GpuModel {
        Mesh mesh;
        std::vector<Part> parts;
        /// One for each primitive, with the members that do not depend on a matrix filled in.
        std::vector<Draw> draws;
    };

    void buildDrawList(std::span<const ModelInstance> instances);
    /// For draws of one model, whose mesh is bound.
    void recordDraws(const vk::raii::CommandBuffer& commands, std::span<const Draw> draws) const;

    const Gpu& gpu_;
    MaterialSets materials_;
    vk::PushConstantRange partRange_;
    vk::raii::PipelineLayout layout_;
    ModelPipelines pipelines_;
    std::vector<GpuModel> models_;
    /// The instances that the draw list was built from.
    std::vector<ModelInstance> instances_;
    DrawList drawList_;
};

} // namespace steps
