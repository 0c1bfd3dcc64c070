#include "41_gpu_driven/scene_view.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace steps {

SceneView describeSceneView(FirstPersonCamera camera, vk::Extent2D extent) {
    // Exchanging the planes reverses the depth.
    std::swap(camera.nearPlane, camera.farPlane);
    const auto shorterSide = static_cast<float>(std::min(extent.width, extent.height));
    return {
        .worldToClip = describeView(camera, extent).worldToClip,
        .eye = camera.position,
        .pixelsPerUnit = shorterSide / (2 * std::tan(glm::radians(camera.fieldOfView) / 2)),
    };
}

} // namespace steps
