#pragma once

#include "17_uniform_buffers/blocks.hpp"
#include "common/input.hpp"

namespace steps {

// [begin camera]
/// A camera that walks through the world. In the world y points up, and angles are in degrees.
struct FirstPersonCamera {
    glm::vec3 position{0};
    /// At 0 it looks along -z. A larger yaw turns it to the left.
    float yaw = 0;
    /// How far it looks above the horizon, from -89 to 89.
    float pitch = 0;
    /// In units of the world per second.
    float speed = 1;
    float fieldOfView = 45;
    float nearPlane = 0.01f;
    float farPlane = 100;

    /// The direction that it looks in, with a length of 1.
    [[nodiscard]] glm::vec3 forward() const;

    /// Dragging turns it. W, A, S and D move it over the ground, E moves it up, and Q moves it down.
    void update(const MouseMotion& mouse, const HeldKeys& keys, float deltaSeconds);
};
// [end camera]

ViewBlock describeView(const FirstPersonCamera& camera, vk::Extent2D extent);

} // namespace steps
