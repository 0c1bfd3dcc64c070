#include "17_uniform_buffers/camera.hpp"

#include <algorithm>
#include <cmath>

namespace steps {

// [begin view]
glm::vec3 OrbitCamera::eye() const {
    const float around = glm::radians(yaw);
    const float up = glm::radians(pitch);
    const glm::vec3 outward{std::sin(around) * std::cos(up), std::sin(up), std::cos(around) * std::cos(up)};
    return target + distance * outward;
}

glm::mat4 OrbitCamera::worldToView() const {
    return glm::lookAtRH(eye(), target, glm::vec3{0, 1, 0});
}
// [end view]

// [begin projection]
glm::mat4 OrbitCamera::viewToClip(vk::Extent2D extent) const {
    // Half of the width and height that are in view, one unit in front of the eye.
    const glm::vec2 size{extent.width, extent.height};
    const glm::vec2 spread = std::tan(glm::radians(fieldOfView) / 2) * size / std::min(size.x, size.y);
    const glm::vec2 atTarget = distance * spread;

    // ZO means that depth runs from zero to one. By default, glm gives OpenGL's range of -1 to 1.
    glm::mat4 projection =
        perspective ? glm::perspectiveRH_ZO(2 * std::atan(spread.y), size.x / size.y, nearPlane, farPlane)
                    : glm::orthoRH_ZO(-atTarget.x, atTarget.x, -atTarget.y, atTarget.y, nearPlane, farPlane);
    // In view space y points up, and in Vulkan's clip space it points down.
    projection[1][1] *= -1;
    return projection;
}
// [end projection]

// [begin follow]
void OrbitCamera::follow(const MouseMotion& mouse) {
    constexpr float degreesPerUnit = 0.3f;
    yaw = std::fmod(yaw - degreesPerUnit * mouse.dragX, 360.0f);
    // If the camera looked straight down, its direction would be parallel to "up", and lookAt would divide by
    // zero.
    pitch = std::clamp(pitch + degreesPerUnit * mouse.dragY, -89.0f, 89.0f);
    distance = std::clamp(distance * std::pow(0.9f, mouse.wheel), 2 * nearPlane, farPlane / 2);
}
// [end follow]

std::vector<Flag> withCameraFlags(OrbitCamera& camera, std::vector<Flag> others) {
    others.push_back({"--yaw", &camera.yaw, "Turn the camera around the scene, in degrees"});
    others.push_back({"--pitch", &camera.pitch, "Raise the camera, from -89 to 89 degrees"});
    others.push_back({"--distance", &camera.distance, "How far the camera is from its target"});
    return others;
}

} // namespace steps
