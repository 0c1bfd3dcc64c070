// What you are given, and the function that you write. This copy is for reading: the course uses its own.
#pragma once

#include "09_frame_loop/frame_loop.hpp"
#include "17_uniform_buffers/solids.hpp"
#include "shared/not_written.hpp"

#include <vector>

namespace steps {

constexpr Color clearSky{.red = 0.25f, .green = 0.45f, .blue = 0.8f};

/// Chapter 17's cube: scaled to `size`, turned by `angle` radians around `axis`, and moved to `center`.
struct Block {
    glm::vec3 center{0};
    glm::vec3 size{1};
    glm::vec3 color{1};
    float angle = 0;
    glm::vec3 axis{0, 1, 0};

    [[nodiscard]] glm::mat4 cubeToWorld() const;
};

/// Three directions at right angles, each with a length of 1. Seen from the sun, they point right, up, and at
/// it.
struct Sun {
    glm::vec3 right;
    glm::vec3 up;
    glm::vec3 toward;
};

struct Yard {
    /// At least one.
    std::vector<Block> blocks;
    /// The shadow map has this many texels each way.
    std::uint32_t mapSide = 256;
    /// It covers this far from the origin along `right` and `up`, both ways. Blocks may lie outside of that.
    float reach = 5;
    /// Along `toward`, all blocks are nearer to the origin than this.
    float depth = 12;
    /// The width of the filter, in texels, from 0 to 4.
    std::uint32_t softness = 0;
    /// In radians, and in radians a second.
    float sunAngle = 0;
    float sunSpeed = 0;
    /// Where the camera starts. Draw with what `readCamera` returns.
    OrbitCamera camera;

    [[nodiscard]] Sun sunAt(double seconds) const;
};

/// Sets up, and then calls loop.run(). Each frame's image is a colorTarget. Call `readCamera` once in each
/// frame, for the camera as the mouse has left it.
void showYard(const Gpu& gpu, FrameLoop& loop, const Yard& yard,
              const std::function<OrbitCamera()>& readCamera);

} // namespace steps
