// A scene as flat arrays that refer to each other by index. scene.glsl declares the same structs.
#pragma once

#include "common/glm.hpp"
#include "common/png.hpp"

#include <array>
#include <span>
#include <vector>

namespace steps {

constexpr std::uint32_t mostLods = 4;
// With this many, the buffers, the dispatches and the number of draws still fit the limits of every GPU.
constexpr std::uint32_t mostSceneMeshes = 16'000;
constexpr std::uint32_t mostSceneObjects = 4'000'000;

/// It has no padding, so a shader that reads it from a storage buffer declares eight floats.
struct SceneVertex {
    glm::vec3 position{0};
    glm::vec3 normal{0, 1, 0};
    glm::vec2 uv{0};
};

// [begin structs]
/// One level of detail: a range of the scene's indices, which count from vertexOffset.
struct Lod {
    std::uint32_t firstIndex = 0;
    std::uint32_t indexCount = 0;
    std::int32_t vertexOffset = 0;
    /// How far its surface is from that of level 0, in the mesh's units.
    float error = 0;
};

struct SceneMesh {
    /// A sphere and a box with the same center. Each encloses every level.
    glm::vec3 center{0};
    float radius = 0;
    glm::vec3 halfSize{0};
    std::uint32_t lodCount = 0;
    std::array<Lod, mostLods> lods;
};

/// A mesh that is scaled, then rotated about the y axis, and then moved.
struct PlacedObject {
    glm::vec3 position{0};
    float scale = 1;
    /// The cosine and the sine of the angle.
    glm::vec2 rotation{1, 0};
    std::uint32_t mesh = 0;
    std::uint32_t texture = 0;
};
// [end structs]

static_assert(sizeof(SceneVertex) == 32 && sizeof(SceneMesh) == 96 && sizeof(PlacedObject) == 32);

struct IndexedScene {
    std::vector<SceneVertex> vertices;
    std::vector<std::uint32_t> indices;
    std::vector<SceneMesh> meshes;
    std::vector<Picture> textures;
    std::vector<PlacedObject> objects;
};

/// The triangles of one level of detail. Seen from outside, they are counterclockwise.
struct LodGeometry {
    std::vector<SceneVertex> vertices;
    std::vector<std::uint32_t> indices;
    float error = 0;
};

/// Appends a mesh with 1 to mostLods levels, the finest first, and computes its bounds. Returns its index.
std::uint32_t addMesh(IndexedScene& scene, std::span<const LodGeometry> levels);

/// Throws an Error for a scene that the shaders could not draw. A scene may have no objects.
void checkScene(const IndexedScene& scene);

} // namespace steps
