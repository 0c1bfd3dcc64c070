#pragma once

#include "17_uniform_buffers/camera.hpp"
#include "41_gpu_driven/scene_view.hpp"
#include "42_mesh_shaders/meshlets.hpp"

namespace steps {

/// Copies of one mesh. The objects' `mesh` and `texture` are not used, and their scale has to be positive.
struct MeshletScene {
    MeshletMesh mesh;
    std::vector<PlacedObject> objects;
};

/// Textures of one pixel each. Meshlet N gets number N % paletteSize, as in meshlets.glsl.
constexpr std::uint32_t paletteSize = 16;
std::vector<Picture> meshletPalette();

/// The same scene for chapter 41's renderer, which needs no mesh shaders.
IndexedScene toIndexedScene(const MeshletScene& scene);

/// With reversed depth, as in chapter 41.
SceneView describeOrbitView(OrbitCamera camera, vk::Extent2D extent);

} // namespace steps
