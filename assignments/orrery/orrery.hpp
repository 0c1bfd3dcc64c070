// What you are given, and the function that you write. This copy is for reading: the course uses its own.
#pragma once

#include "09_frame_loop/frame_loop.hpp"
#include "15_vertex_buffers/mesh.hpp"
#include "17_uniform_buffers/camera.hpp"
#include "shared/not_written.hpp"

#include <optional>

namespace steps {

/// A sun, a planet or a moon. Angles are in degrees, and speeds in degrees a second.
struct Body {
    /// An index into the bodies, which may come before or after this one. There are no cycles.
    std::optional<std::size_t> parent;
    float orbitRadius = 0;
    float tilt = 0;
    float phase = 0;
    float orbitSpeed = 0;
    float radius = 1;
    float spinSpeed = 0;
    glm::vec3 color{1};
    /// One that shines has its own light.
    bool shines = true;
};

struct Orrery {
    /// At least one.
    std::vector<Body> bodies;
    /// The index of the body that the camera stays on.
    std::size_t followed = 0;
    /// Where the camera starts. Draw with what `readCamera` returns.
    OrbitCamera camera;
};

/// A sphere of radius 1 around the origin. A vertex is one glm::vec3, and the triangles are counterclockwise
/// from outside.
Mesh uploadGlobe(const Gpu& gpu);

/// Sets up, and then calls loop.run(). Each frame's image is a colorTarget. Call `readCamera` once in each
/// frame, for the camera as the mouse has left it.
void showOrrery(const Gpu& gpu, FrameLoop& loop, const Orrery& orrery,
                const std::function<OrbitCamera()>& readCamera);

} // namespace steps
