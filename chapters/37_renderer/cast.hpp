#pragma once

#include "24_models/model_renderer.hpp"
#include "37_renderer/finish_sets.hpp"

namespace steps {

/// What it takes to choose a pipeline.
using PartKind = std::pair<Coverage, Topology>;
using PipelinesByKind = std::map<PartKind, vk::raii::Pipeline>;

/// A model's parts on the GPU, within a ball of radius 1, for any number of passes to draw.
class Cast {
public:
    /// It waits for the GPU.
    Cast(const Gpu& gpu, const Model& model);

    [[nodiscard]] vk::DescriptorSetLayout materialLayout() const { return materials_.layout(); }
    [[nodiscard]] const vk::PushConstantRange& partRange() const { return partRange_; }
    [[nodiscard]] std::vector<PartKind> kinds() const;

    /// The solid parts first, by kind and material, and then the blended ones, the farthest first.
    void sort(glm::vec3 eye);

    /// Draws the parts whose kind has one of these pipelines. It binds set 1.
    void draw(const vk::raii::CommandBuffer& commands, vk::PipelineLayout layout,
              const PipelinesByKind& pipelines) const;

private:
    struct Member {
        PartKind kind;
        Primitive primitive;
        PartConstants constants;
        glm::vec3 center;
        bool twoSided = false;
        bool mirrored = false;
        /// The model's own order, which settles ties.
        std::size_t place = 0;
    };

    Mesh mesh_;
    FinishSets materials_;
    vk::PushConstantRange partRange_;
    std::vector<Member> members_;
};

} // namespace steps
