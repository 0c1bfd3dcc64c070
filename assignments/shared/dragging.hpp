// A headless run has no mouse. The flag --drag of shared/orbiting.hpp stands in for one.
#pragma once

#include "17_uniform_buffers/camera.hpp"

#include <cmath>

namespace steps {

/// Where the mouse has left the camera in `frame`, which counts from 1. It is at `goal` in the frame
/// `arrival`, and in no other. With an `arrival` of 0, the mouse lies still.
inline OrbitCamera draggedToward(OrbitCamera goal, std::uint32_t arrival, std::uint64_t frame) {
    if (arrival != 0) {
        const float away = std::abs(static_cast<float>(arrival) - static_cast<float>(frame));
        goal.follow({.dragX = 370 * away, .dragY = 20 * away, .wheel = -away});
    }
    return goal;
}

} // namespace steps
