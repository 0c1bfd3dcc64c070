// From the glm of an assignment's scene to the oracles' own types.
#pragma once

#include "17_uniform_buffers/camera.hpp"
#include "oracles/rays.hpp"

namespace steps::test {

inline Vec toVec(glm::vec3 vector) {
    return {vector.x, vector.y, vector.z};
}

inline Viewer toViewer(const OrbitCamera& camera) {
    return {.target = toVec(camera.target),
            .yaw = camera.yaw,
            .pitch = camera.pitch,
            .distance = camera.distance,
            .fieldOfView = camera.fieldOfView};
}

} // namespace steps::test
