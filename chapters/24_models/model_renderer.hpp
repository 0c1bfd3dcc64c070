#pragma once

#include "15_vertex_buffers/mesh.hpp"
#include "16_push_constants/constants.hpp"
#include "17_uniform_buffers/camera.hpp"
#include "17_uniform_buffers/uniform_ranges.hpp"
#include "23_multisampling/multisampling.hpp"
#include "24_models/material_sets.hpp"

#include <map>
#include <vector>

namespace steps {

struct ModelSwitches {
    bool lighting = true;
    bool textures = true;
    bool showNormals = false;
};

// [begin constants]
struct PartConstants {
    glm::mat4 objectToWorld;
    /// A mat3, each of whose columns takes 16 bytes.
    glm::mat3x4 normalToWorld;
};
// [end constants]

/// With model.vert, and with dynamic culling and winding. It has no fragment shader or attachment yet.
GraphicsPipelineBuilder modelPipeline(Topology topology, Coverage coverage);

/// The constants cutOut, blended and hasFaces of a fragment shader.
Specialization specializeFor(Topology topology, Coverage coverage);

/// Draws a model, fitted into a ball of radius 1 around the origin.
class ModelRenderer {
public:
    /// The model has to have a part, and need not outlive this. It waits for the GPU.
    ModelRenderer(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight, std::uint32_t samples,
                  const Model& model);

    /// Call it while the GPU is idle.
    void resize(vk::Extent2D extent) { target_.resize(extent); }
    /// Uses the frame's image as a blendTarget.
    void record(const Frame& frame, const OrbitCamera& camera, const ModelSwitches& switches);

private:
    // [begin draw]
    /// All that one part's draw needs, worked out once.
    struct Draw {
        vk::Pipeline pipeline;
        vk::CullModeFlags culled;
        vk::FrontFace frontFace = vk::FrontFace::eCounterClockwise;
        PartConstants constants;
        Primitive primitive;
        glm::vec3 center;
        /// The model's own order, which settles ties, so that every sort gives the same picture.
        std::size_t place = 0;
    };
    // [end draw]

    vk::Pipeline pipelineFor(Topology topology, Coverage coverage);
    void recordDraws(const vk::raii::CommandBuffer& commands, std::span<const Draw> draws) const;

    const Gpu& gpu_;
    vk::Format targetFormat_;
    MultisampleTarget target_;
    Mesh mesh_;
    UniformRanges views_;
    MaterialSets materials_;
    vk::PushConstantRange partRange_;
    vk::PushConstantRange switchRange_;
    vk::raii::PipelineLayout layout_;
    std::map<std::pair<Topology, Coverage>, vk::raii::Pipeline> pipelines_;
    std::vector<Draw> solidDraws_;
    std::vector<Draw> blendedDraws_;
};

} // namespace steps
