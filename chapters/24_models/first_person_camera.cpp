#include "24_models/first_person_camera.hpp"

#include <algorithm>
#include <cmath>

namespace steps {

// [begin update]
glm::vec3 FirstPersonCamera::forward() const {
    const float left = glm::radians(yaw);
    const float up = glm::radians(pitch);
    return {-std::sin(left) * std::cos(up), std::sin(up), -std::cos(left) * std::cos(up)};
}

void FirstPersonCamera::update(const MouseMotion& mouse, const HeldKeys& keys, float deltaSeconds) {
    // The mouse reports a distance and not a speed, so it is not multiplied by the time step.
    constexpr float degreesPerUnit = 0.2f;
    yaw = std::fmod(yaw - degreesPerUnit * mouse.dragX, 360.0f);
    pitch = std::clamp(pitch - degreesPerUnit * mouse.dragY, -89.0f, 89.0f);

    constexpr glm::vec3 up{0, 1, 0};
    const glm::vec3 right = glm::normalize(glm::cross(forward(), up));
    const glm::vec3 ahead = glm::cross(up, right);
    // 1 or -1 for one of two opposite keys, and 0 for neither or both.
    const auto axis = [&](int positive, int negative) {
        return (keys.contains(positive) ? 1.0f : 0.0f) - (keys.contains(negative) ? 1.0f : 0.0f);
    };
    const glm::vec3 direction = axis('W', 'S') * ahead + axis('D', 'A') * right + axis('E', 'Q') * up;
    // Without normalizing, two keys would move it faster than one. A zero vector cannot be normalized.
    if (direction != glm::vec3{0}) {
        position += speed * deltaSeconds * glm::normalize(direction);
    }
}
// [end update]

// [begin view]
ViewBlock describeView(const FirstPersonCamera& camera, vk::Extent2D extent) {
    // An orbit camera whose target is one unit ahead has the same position and direction.
    const OrbitCamera same{
        .target = camera.position + camera.forward(),
        .yaw = camera.yaw,
        .pitch = -camera.pitch,
        .distance = 1,
        .fieldOfView = camera.fieldOfView,
        .nearPlane = camera.nearPlane,
        .farPlane = camera.farPlane,
    };
    return describeView(same, extent);
}
// [end view]

} // namespace steps
