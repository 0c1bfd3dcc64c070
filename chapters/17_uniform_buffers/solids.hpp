// Shapes in three dimensions, and what it takes to draw many of them through a camera.
#pragma once

#include "09_frame_loop/frame_loop.hpp"
#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "15_vertex_buffers/mesh.hpp"
#include "17_uniform_buffers/blocks.hpp"
#include "17_uniform_buffers/uniform_ranges.hpp"

#include <vector>

namespace steps {

// [begin vertex]
struct SolidVertex {
    glm::vec3 position;
    /// Straight out of the surface, with a length of 1.
    glm::vec3 normal;
    /// Where on a face it is, from 0, 0 at the top left to 1, 1. Chapter 19 puts pictures there.
    glm::vec2 uv;
};
// [end vertex]

// Both have sides of 1, and their center at the origin. The square faces +z.
Mesh uploadCube(const Gpu& gpu);
Mesh uploadSquare(const Gpu& gpu);

/// Scales a shape to `size`, and then moves it to `center`.
glm::mat4 placeAt(glm::vec3 center, glm::vec3 size);

/// With solid.vert, and a fragment shader that includes surface.glsl.
GraphicsPipelineBuilder solidPipeline(std::span<const std::uint32_t> fragmentShader, vk::Format colorFormat,
                                      const vk::PipelineColorBlendAttachmentState& blend = overwrite);

// [begin class]
/// Gives each frame its view in set 0, and each draw its object in set 1.
class SolidRenderer {
public:
    /// `moreSets` are for sets 2 and 3.
    SolidRenderer(const Gpu& gpu, std::size_t framesInFlight, std::uint32_t mostObjects,
                  const std::vector<vk::DescriptorSetLayout>& moreSets = {},
                  std::span<const vk::PushConstantRange> constants = {});

    [[nodiscard]] vk::PipelineLayout layout() const { return *layout_; }

    /// Call it once in a frame, before the draws.
    void setView(const Frame& frame, const OrbitCamera& camera);
    /// For sets 2 and 3, which later chapters fill.
    void bindSet(const Frame& frame, std::uint32_t setNumber, vk::DescriptorSet set) const;
    /// Draws a mesh of SolidVertex, with whichever pipeline is bound.
    void draw(const Frame& frame, const Mesh& mesh, const ObjectBlock& object);

private:
    UniformRanges views_;
    UniformRanges objects_;
    vk::raii::PipelineLayout layout_{nullptr};
    std::uint32_t objectsDrawn_ = 0;
};
// [end class]

} // namespace steps
