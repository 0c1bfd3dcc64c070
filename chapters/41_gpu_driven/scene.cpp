#include "41_gpu_driven/scene.hpp"

#include "common/error.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

namespace steps {
namespace {

void computeBounds(SceneMesh& mesh, std::span<const SceneVertex> vertices) {
    glm::vec3 low{std::numeric_limits<float>::max()};
    glm::vec3 high = -low;
    for (const SceneVertex& vertex : vertices) {
        low = glm::min(low, vertex.position);
        high = glm::max(high, vertex.position);
    }
    mesh.center = (low + high) / 2.0f;
    for (const SceneVertex& vertex : vertices) {
        mesh.radius = std::max(mesh.radius, glm::distance(vertex.position, mesh.center));
    }
    // Culling and drawing round differently. With this margin, rounding cannot cull what is visible.
    const float margin = 0.002f * mesh.radius;
    mesh.radius += margin;
    mesh.halfSize = (high - low) / 2.0f + margin;
}

} // namespace

std::uint32_t addMesh(IndexedScene& scene, std::span<const LodGeometry> levels) {
    const auto isWhole = [](const LodGeometry& level) {
        return !level.indices.empty() && level.indices.size() % 3 == 0 &&
               std::ranges::max(level.indices) < level.vertices.size();
    };
    if (levels.empty() || levels.size() > mostLods || !std::ranges::all_of(levels, isWhole) ||
        !std::ranges::is_sorted(levels, {}, &LodGeometry::error)) {
        throw Error{
            fmt::format("a mesh needs 1 to {} levels of detail, in the order of their errors, and each "
                        "needs whole triangles of its own vertices.",
                        mostLods)};
    }
    const std::size_t firstVertex = scene.vertices.size();
    SceneMesh mesh;
    for (const LodGeometry& level : levels) {
        mesh.lods[mesh.lodCount++] = {
            .firstIndex = static_cast<std::uint32_t>(scene.indices.size()),
            .indexCount = static_cast<std::uint32_t>(level.indices.size()),
            .vertexOffset = static_cast<std::int32_t>(scene.vertices.size()),
            .error = level.error,
        };
        scene.vertices.insert(scene.vertices.end(), level.vertices.begin(), level.vertices.end());
        scene.indices.insert(scene.indices.end(), level.indices.begin(), level.indices.end());
    }
    computeBounds(mesh, std::span{scene.vertices}.subspan(firstVertex));
    scene.meshes.push_back(mesh);
    return static_cast<std::uint32_t>(scene.meshes.size() - 1);
}

void checkScene(const IndexedScene& scene) {
    if (scene.meshes.empty() || scene.meshes.size() > mostSceneMeshes || scene.textures.empty() ||
        scene.objects.size() > mostSceneObjects) {
        throw Error{fmt::format("a scene needs 1 to {} meshes, at least one texture, and at most {} objects.",
                                mostSceneMeshes, mostSceneObjects)};
    }
    const auto wrong = std::ranges::find_if_not(scene.objects, [&](const PlacedObject& object) {
        return object.mesh < scene.meshes.size() && object.texture < scene.textures.size() &&
               object.scale > 0;
    });
    if (wrong != scene.objects.end()) {
        throw Error{fmt::format("object {} needs a mesh and a texture of the scene, and a scale above 0.",
                                wrong - scene.objects.begin())};
    }
}

} // namespace steps
