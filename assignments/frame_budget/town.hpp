// What you are given, and the function that you write. This copy is for reading: the course uses its own.
#pragma once

#include "09_frame_loop/frame_loop.hpp"
#include "17_uniform_buffers/camera.hpp"

#include <vector>

namespace steps {

/// Chapter 17's cube, scaled to `size` and moved to `center`.
struct House {
    glm::vec3 center{0};
    glm::vec3 size{1};
    glm::vec3 color{1};
};

struct Town {
    /// At least one.
    std::vector<House> houses;
    /// Where the camera starts.
    OrbitCamera camera;
    float degreesASecond = 0;

    [[nodiscard]] OrbitCamera circling(OrbitCamera now, double seconds) const {
        now.yaw += degreesASecond * static_cast<float>(seconds);
        return now;
    }
};

/// Sets up, and then calls loop.run(). Each frame's image is a colorTarget, and has to be left as one. Call
/// `readCamera` once in each frame, for the camera as the mouse has left it.
void showTown(const Gpu& gpu, FrameLoop& loop, const Town& town,
              const std::function<OrbitCamera()>& readCamera);

} // namespace steps
