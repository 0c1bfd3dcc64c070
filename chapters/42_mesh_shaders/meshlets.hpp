// A mesh that is split into small groups of triangles. meshlets.glsl has the same struct and sizes.
#pragma once

#include "41_gpu_driven/scene.hpp"

namespace steps {

// [begin structs]
constexpr std::uint32_t mostMeshletVertices = 64;
constexpr std::uint32_t mostMeshletTriangles = 124;

struct Meshlet {
    /// The bounding sphere.
    glm::vec3 center{0};
    float radius = 0;
    /// The normal cone: its axis, and the sine of its half angle. A cutoff of 1 never culls.
    glm::vec3 coneAxis{0};
    float coneCutoff = 1;
    /// A range of MeshletMesh::vertexIndices, and a range of MeshletMesh::triangles.
    std::uint32_t firstVertex = 0;
    std::uint32_t vertexCount = 0;
    std::uint32_t firstTriangle = 0;
    std::uint32_t triangleCount = 0;
};

struct MeshletMesh {
    std::vector<SceneVertex> vertices;
    std::vector<Meshlet> meshlets;
    /// Indices into `vertices`.
    std::vector<std::uint32_t> vertexIndices;
    /// Each has three local indices, of 8 bits each. The first corner is in the lowest bits.
    std::vector<std::uint32_t> triangles;
};
// [end structs]

static_assert(sizeof(Meshlet) == 48);

/// Splits a triangle list. Throws an Error if it is empty or incomplete, or an index names no vertex.
MeshletMesh buildMeshlets(std::span<const SceneVertex> vertices, std::span<const std::uint32_t> indices);

/// One meshlet as an ordinary mesh.
LodGeometry unpackMeshlet(const MeshletMesh& mesh, const Meshlet& meshlet);

} // namespace steps
