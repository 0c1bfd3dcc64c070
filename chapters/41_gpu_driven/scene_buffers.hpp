#pragma once

#include "15_vertex_buffers/mesh.hpp"
#include "41_gpu_driven/scene.hpp"

namespace steps {

/// A scene's arrays on the GPU. They never change.
struct SceneBuffers {
    /// The vertices and indices of all meshes.
    Mesh geometry;
    /// Storage buffers of SceneMesh and PlacedObject. An empty scene gets one object that is never read.
    Buffer meshes;
    Buffer objects;
};

/// Calls checkScene(), uploads, and waits for the GPU. Shaders in `stages` may then read the storage buffers.
SceneBuffers uploadScene(const Gpu& gpu, const IndexedScene& scene,
                         vk::PipelineStageFlags2 stages = vk::PipelineStageFlagBits2::eComputeShader |
                                                          vk::PipelineStageFlagBits2::eVertexShader);

} // namespace steps
