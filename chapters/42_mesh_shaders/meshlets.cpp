#include "42_mesh_shaders/meshlets.hpp"

#include "common/error.hpp"

#include <meshoptimizer.h>

#include <algorithm>

namespace steps {
namespace {

/// From 0 to 1. More gives narrower normal cones, and less gives rounder meshlets.
constexpr float coneWeight = 0.5f;

// [begin split]
/// What meshoptimizer returns. Each meshlet has a range of the two other arrays.
struct Clusters {
    std::vector<meshopt_Meshlet> ranges;
    std::vector<std::uint32_t> vertexIndices;
    /// Three local indices for each triangle.
    std::vector<std::uint8_t> corners;
};

Clusters splitMesh(std::span<const SceneVertex> vertices, std::span<const std::uint32_t> indices) {
    const std::size_t most =
        meshopt_buildMeshletsBound(indices.size(), mostMeshletVertices, mostMeshletTriangles);
    Clusters clusters;
    clusters.ranges.resize(most);
    clusters.vertexIndices.resize(most * mostMeshletVertices);
    clusters.corners.resize(most * mostMeshletTriangles * 3);
    const std::size_t count =
        meshopt_buildMeshlets(clusters.ranges.data(), clusters.vertexIndices.data(), clusters.corners.data(),
                              indices.data(), indices.size(), &vertices[0].position.x, vertices.size(),
                              sizeof(SceneVertex), mostMeshletVertices, mostMeshletTriangles, coneWeight);
    clusters.ranges.resize(count);
    return clusters;
}
// [end split]

// [begin append]
/// Adds a meshlet to a mesh that has its vertices already. `corners` index `vertexIndices`.
void appendMeshlet(MeshletMesh& mesh, std::span<const std::uint32_t> vertexIndices,
                   std::span<const std::uint8_t> corners) {
    const std::size_t triangleCount = corners.size() / 3;
    const meshopt_Bounds bounds =
        meshopt_computeMeshletBounds(vertexIndices.data(), corners.data(), triangleCount,
                                     &mesh.vertices[0].position.x, mesh.vertices.size(), sizeof(SceneVertex));
    mesh.meshlets.push_back({
        .center = {bounds.center[0], bounds.center[1], bounds.center[2]},
        .radius = bounds.radius,
        .coneAxis = {bounds.cone_axis[0], bounds.cone_axis[1], bounds.cone_axis[2]},
        .coneCutoff = bounds.cone_cutoff,
        .firstVertex = static_cast<std::uint32_t>(mesh.vertexIndices.size()),
        .vertexCount = static_cast<std::uint32_t>(vertexIndices.size()),
        .firstTriangle = static_cast<std::uint32_t>(mesh.triangles.size()),
        .triangleCount = static_cast<std::uint32_t>(triangleCount),
    });
    mesh.vertexIndices.insert(mesh.vertexIndices.end(), vertexIndices.begin(), vertexIndices.end());
    for (std::size_t first = 0; first < corners.size(); first += 3) {
        mesh.triangles.push_back(corners[first] | (corners[first + 1] << 8) | (corners[first + 2] << 16));
    }
}
// [end append]

} // namespace

MeshletMesh buildMeshlets(std::span<const SceneVertex> vertices, std::span<const std::uint32_t> indices) {
    // meshoptimizer trusts its input.
    if (indices.empty() || indices.size() % 3 != 0 || std::ranges::max(indices) >= vertices.size()) {
        throw Error{"meshlets need one or more whole triangles, whose indices all name a vertex."};
    }
    MeshletMesh mesh;
    mesh.vertices.assign(vertices.begin(), vertices.end());
    const Clusters clusters = splitMesh(vertices, indices);
    for (const meshopt_Meshlet& range : clusters.ranges) {
        appendMeshlet(mesh,
                      std::span{clusters.vertexIndices}.subspan(range.vertex_offset, range.vertex_count),
                      std::span{clusters.corners}.subspan(range.triangle_offset,
                                                          std::size_t{3} * range.triangle_count));
    }
    return mesh;
}

LodGeometry unpackMeshlet(const MeshletMesh& mesh, const Meshlet& meshlet) {
    LodGeometry geometry;
    for (std::uint32_t local = 0; local < meshlet.vertexCount; ++local) {
        geometry.vertices.push_back(mesh.vertices.at(mesh.vertexIndices.at(meshlet.firstVertex + local)));
    }
    for (std::uint32_t triangle = 0; triangle < meshlet.triangleCount; ++triangle) {
        const std::uint32_t word = mesh.triangles.at(meshlet.firstTriangle + triangle);
        geometry.indices.insert(geometry.indices.end(), {word & 255, (word >> 8) & 255, (word >> 16) & 255});
    }
    return geometry;
}

} // namespace steps
