#include "42_mesh_shaders/knots.hpp"
#include "challenge/front_faces.hpp"
#include "meshlet_checks.hpp"
#include "shaders/meshlet.mesh.h"

namespace steps::test {
namespace {

constexpr const char* chapter = "42_mesh_shaders";

/// The same meshlets, with only the triangles that show their front to the eye. The scene has one object.
MeshletScene withoutBackFaces(const MeshletScene& scene, Vec eye) {
    MeshletScene fronts = scene;
    fronts.mesh.triangles.clear();
    for (Meshlet& meshlet : fronts.mesh.meshlets) {
        const Meshlet whole = meshlet;
        meshlet.firstTriangle = static_cast<std::uint32_t>(fronts.mesh.triangles.size());
        meshlet.triangleCount = 0;
        for (std::uint32_t triangle = 0; triangle < whole.triangleCount; ++triangle) {
            if (showsFront(scene.mesh, cornersOf(scene.mesh, whole, triangle), scene.objects[0], eye)) {
                fronts.mesh.triangles.push_back(scene.mesh.triangles[whole.firstTriangle + triangle]);
                ++meshlet.triangleCount;
            }
        }
    }
    return fronts;
}

void requireFrontFaces(const Gpu& gpu, const PlacedObject& object, glm::vec3 eye) {
    MeshletScene scene = makeKnots(1);
    scene.objects[0] = object;
    for (SceneVertex& vertex : scene.mesh.vertices) {
        vertex.normal = {vertex.normal.y, vertex.normal.z, vertex.normal.x};
    }
    GraphicsPipelineBuilder twoSided = meshletPipeline(shaders::meshletMesh);
    twoSided.rasterization.cullMode = vk::CullModeFlagBits::eNone;
    MeshletRenderer oracle{gpu, withoutBackFaces(scene, asVec(eye)), offscreenFormat, 1, twoSided};
    MeshletRenderer renderer{gpu, scene, offscreenFormat, 1, frontFacesPipeline()};

    const SceneView view = describeOrbitView({.yaw = 30, .pitch = 10, .distance = 9}, meshletExtent);
    const MeshletCulling culling{.view = {.eye = eye}, .frustum = false, .cones = false};
    // A triangle that is seen exactly from its side may go either way.
    require(matchesPicture(drawMeshlets(gpu, renderer, view, culling),
                           drawMeshlets(gpu, oracle, view, culling), "42_front_faces",
                           {.channel = 2, .pixels = 4}));
}

TEST_CASE("only the triangles that face the culling camera are drawn", "[front-faces]") {
    const auto note = readLesson(chapter, "The mesh shader");
    withMeshShaders([](const Gpu& gpu) { requireFrontFaces(gpu, {}, {-20, 5, 0}); });
}

TEST_CASE("that holds for a moved object and a near eye, with small subgroups", "[front-faces]") {
    const auto note = readLesson(chapter, "The mesh shader");
    withMeshShaders(
        [](const Gpu& gpu) {
            requireFrontFaces(gpu, {.position = {1, -0.5f, 0}, .scale = 0.8f, .rotation = {0.6f, 0.8f}},
                              {1.2f, -0.4f, 0.3f});
        },
        {{"LP_NATIVE_VECTOR_WIDTH", "128"}, {"MESA_SHADER_CACHE_DISABLE", "true"}});
}

} // namespace
} // namespace steps::test
