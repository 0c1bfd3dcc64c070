#include "42_mesh_shaders/meshlet_scene.hpp"

#include "common/color.hpp"

#include <cmath>
#include <utility>

namespace steps {

std::vector<Picture> meshletPalette() {
    std::vector<Picture> palette;
    for (std::uint32_t index = 0; index < paletteSize; ++index) {
        // Meshlets with close numbers are often neighbors, so each step jumps far around the color wheel.
        const Color hue = rainbow(7.0 * index / paletteSize);
        const auto encode = [&](float light) {
            return encodeSrgb(0.03f + (index % 2 == 0 ? 0.5f : 0.3f) * light);
        };
        palette.push_back(
            {.width = 1, .height = 1, .bytes = {encode(hue.red), encode(hue.green), encode(hue.blue), 255}});
    }
    return palette;
}

// [begin fallback]
IndexedScene toIndexedScene(const MeshletScene& scene) {
    IndexedScene indexed{.textures = meshletPalette()};
    for (const Meshlet& meshlet : scene.mesh.meshlets) {
        const std::uint32_t number = addMesh(indexed, std::array{unpackMeshlet(scene.mesh, meshlet)});
        for (PlacedObject object : scene.objects) {
            object.mesh = number;
            object.texture = number % paletteSize;
            indexed.objects.push_back(object);
        }
    }
    return indexed;
}
// [end fallback]

SceneView describeOrbitView(OrbitCamera camera, vk::Extent2D extent) {
    std::swap(camera.nearPlane, camera.farPlane);
    const glm::mat4 viewToClip = camera.viewToClip(extent);
    return {.worldToClip = viewToClip * camera.worldToView(),
            .eye = camera.eye(),
            .pixelsPerUnit = viewToClip[0][0] * static_cast<float>(extent.width) / 2};
}

} // namespace steps
