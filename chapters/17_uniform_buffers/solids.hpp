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
    /// The unit vector that is perpendicular to the surface, and points out of it.
    glm::vec3 normal;
    /// The texture coordinates, from 0, 0 at a face's top left to 1, 1. Chapter 19 uses them.
    glm::vec2 uv;
};
// [end vertex]

// Both have sides of 1, and their center at the origin. The square faces +z.
Mesh uploadCube(const Gpu& gpu);
Mesh uploadSquare(const Gpu& gpu);

/// Scales a shape to `size`, and then moves it to `center`.
glm::mat4 placeAt(glm::vec3 center, glm::vec3 size);

/// Describes a pipeline with solid.vert and the given fragment shader, which includes surface.glsl.
GraphicsPipelineBuilder solidPipeline(std::span<const std::uint32_t> fragmentShader, vk::Format colorFormat,
                                      const vk::PipelineColorBlendAttachmentState& blend = overwrite);

// [begin class]
/// Binds the camera's ViewBlock as set 0, and each draw's ObjectBlock as set 1. It counts the draws of a
/// frame, so that each gets a range of its own.
class SolidRenderer {
public:
    /// `mostObjects` is the most draws in one frame. `moreSets` are the layouts of sets 2 and 3.
    SolidRenderer(const Gpu& gpu, std::size_t framesInFlight, std::uint32_t mostObjects,
                  const std::vector<vk::DescriptorSetLayout>& moreSets = {},
                  std::span<const vk::PushConstantRange> constants = {});

    [[nodiscard]] vk::PipelineLayout layout() const { return *layout_; }

    /// Writes and binds the view, and starts counting draws from 0. Call it once in a frame, before the
    /// draws.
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
