#pragma once

#include "common/glm.hpp"
#include "common/input.hpp"
#include "common/options.hpp"

#include <vector>

namespace steps {

// [begin camera]
/// Looks at a target from anywhere around it. In the world y points up, and angles are in degrees.
struct OrbitCamera {
    glm::vec3 target{0};
    /// At 0 the eye is on the target's +z side, and at 90 on its +x side.
    float yaw = 0;
    /// How far the eye is above the target's level.
    float pitch = 0;
    float distance = 5;
    /// The field of view, measured across the picture's shorter side.
    float fieldOfView = 45;
    /// Anything nearer than the near plane, or farther than the far plane, is clipped.
    float nearPlane = 0.1f;
    float farPlane = 1000;
    bool perspective = true;

    [[nodiscard]] glm::vec3 eye() const;
    [[nodiscard]] glm::mat4 worldToView() const;
    [[nodiscard]] glm::mat4 viewToClip(vk::Extent2D extent) const;

    /// Turns and zooms, within limits that keep the picture valid. Call it before each frame.
    void follow(const MouseMotion& mouse);
};
// [end camera]

/// Returns `others`, together with the flags --yaw, --pitch and --distance.
std::vector<Flag> withCameraFlags(OrbitCamera& camera, std::vector<Flag> others = {});

} // namespace steps
