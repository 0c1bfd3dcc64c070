// What you are given, and the function that you write. This copy is for reading: the course uses its own.
#pragma once

#include "09_frame_loop/frame_loop.hpp"
#include "17_uniform_buffers/camera.hpp"
#include "common/png.hpp"
#include "shared/not_written.hpp"

#include <vector>

namespace steps {

constexpr Color openSea{.red = 0.02f, .green = 0.09f, .blue = 0.2f};

struct Terrain {
    /// The grid has this many points along x and along z. Each is at least 2.
    std::uint32_t columns = 0;
    std::uint32_t rows = 0;
    /// From one point to the next.
    float spacing = 1;
    /// Row by row: the point in column i and row j has heights[j * columns + i].
    std::vector<float> heights;

    /// Red, green and blue are the ground's color, in sRGB. Alpha is how much road there is. Each side is a
    /// power of two.
    Picture map;
    /// Up to this distance from the eye, the map is shown at full size.
    float detailDistance = 1;
    float snowLine = 0;

    /// Toward the sun, with a length of 1.
    glm::vec3 sun{0, 1, 0};
    float ambient = 1;
    /// Where the camera starts. Draw with what `readCamera` returns.
    OrbitCamera camera;
};

/// Sets up, and then calls loop.run(). Each frame's image is a colorTarget. Call `readCamera` once in each
/// frame, for the camera as the mouse has left it.
void showTerrain(const Gpu& gpu, FrameLoop& loop, const Terrain& terrain,
                 const std::function<OrbitCamera()>& readCamera);

} // namespace steps
