// What the tests of chapter 42 and of its challenge share.
#pragma once

#include "14_graphics_pipeline/rendering.hpp"
#include "42_mesh_shaders/meshlet_renderer.hpp"
#include "offscreen.hpp"
#include "oracles/vec.hpp"
#include "support/pictures.hpp"
#include "with_gpu.hpp"

namespace steps::test {

constexpr vk::Extent2D meshletExtent{160, 120};

/// As withGpuAlone, with task and mesh shaders. Where the GPU lacks them, the test is skipped.
inline Trace withMeshShaders(const std::function<void(const Gpu&)>& body, const Environment& changes = {}) {
    GpuExtras extras = meshletExtras();
    std::vector<FeatureSet> needed = std::exchange(extras.required, {});
    extras.optional.insert(extras.optional.end(), needed.begin(), needed.end());
    needed.push_back(meshShaders);
    const auto checked = [&](const Gpu& gpu) {
        for (const FeatureSet& set : needed) {
            if (!gpu.has(set)) {
                skipTest("this GPU lacks " + set.name);
            }
        }
        body(gpu);
    };
    return withGpuAlone(checked, extras, changes);
}

inline Picture drawMeshlets(const Gpu& gpu, MeshletRenderer& renderer, const SceneView& view,
                            const MeshletCulling& culling) {
    renderer.resize(meshletExtent);
    return drawOffscreen(gpu, meshletExtent, colorTarget,
                         [&](const Frame& frame) { renderer.record(frame, view, culling); });
}

inline Vec asVec(glm::vec3 vector) {
    return {vector.x, vector.y, vector.z};
}

/// Where an object puts a point of its mesh.
inline Vec placed(const PlacedObject& object, Vec point) {
    const Vec xAxis{object.rotation.x, 0, -object.rotation.y};
    const Vec yAxis{0, 1, 0};
    return asVec(object.position) +
           object.scale * (point.x * xAxis + point.y * yAxis + point.z * cross(xAxis, yAxis));
}

/// The corners of one of a meshlet's triangles, as indices into the mesh's vertices.
inline std::array<std::uint32_t, 3> cornersOf(const MeshletMesh& mesh, const Meshlet& meshlet,
                                              std::uint32_t triangle) {
    if (std::size_t{meshlet.firstTriangle} + meshlet.triangleCount > mesh.triangles.size() ||
        std::size_t{meshlet.firstVertex} + meshlet.vertexCount > mesh.vertexIndices.size()) {
        require(false, "A meshlet's range reaches past the end of `triangles` or `vertexIndices`.");
    }
    std::uint32_t word = mesh.triangles[meshlet.firstTriangle + triangle];
    std::array<std::uint32_t, 3> corners{};
    for (std::uint32_t& corner : corners) {
        if (word % 256 >= meshlet.vertexCount) {
            require(isAtMost("a local index", word % 256, meshlet.vertexCount - 1.0));
        }
        corner = mesh.vertexIndices[meshlet.firstVertex + word % 256];
        word /= 256;
    }
    return corners;
}

/// Whether the eye is on the side from which a triangle is counterclockwise.
inline bool showsFront(const MeshletMesh& mesh, std::array<std::uint32_t, 3> corners,
                       const PlacedObject& object, Vec eye) {
    const auto at = [&](int corner) {
        return placed(object, asVec(mesh.vertices[corners[corner]].position));
    };
    return dot(cross(at(1) - at(0), at(2) - at(0)), eye - at(0)) > 0;
}

} // namespace steps::test
