// What you are given, and the function that you write. This copy is for reading: the course uses its own.
#pragma once

#include "09_frame_loop/frame_loop.hpp"
#include "17_uniform_buffers/solids.hpp"
#include "shared/not_written.hpp"

#include <vector>

namespace steps {

constexpr float ambientLight = 0.08f;
constexpr Color backdrop{.red = 0.1f, .green = 0.15f, .blue = 0.4f};
constexpr std::uint32_t lampLimit = 256;

/// Chapter 17's cube: scaled to `size`, turned by `angle` radians around `axis`, and moved to `center`.
struct Block {
    glm::vec3 center{0};
    glm::vec3 size{1};
    /// Each channel is from 0 to 1, as are `gloss` and `opacity`.
    glm::vec3 color{1};
    float gloss = 0;
    /// From 8 to 100.
    float shininess = 8;
    /// Only for a pane.
    float opacity = 1;
    float angle = 0;
    glm::vec3 axis{0, 1, 0};

    [[nodiscard]] glm::mat4 cubeToWorld() const;
};

/// A shader's struct with the same members has the same layout.
struct Lamp {
    glm::vec3 position{0};
    float reach = 1;
    /// It may be far above 1.
    glm::vec3 color{1};
    /// Around the y axis, in radians a second.
    float speed = 0;
};

struct Gallery {
    /// At least one.
    std::vector<Block> blocks;
    /// Perhaps none. They are in no order.
    std::vector<Block> panes;
    /// Where they start. There are from 1 to lampLimit.
    std::vector<Lamp> lamps;
    /// Where the camera starts. Draw with what `readCamera` returns.
    OrbitCamera camera;

    [[nodiscard]] std::vector<Lamp> lampsAt(double seconds) const;
};

/// Sets up, and then calls loop.run(). Each frame's image is a colorTarget, and has to be left as one. Call
/// `readCamera` once in each frame, for the camera as the mouse has left it.
void showGallery(const Gpu& gpu, FrameLoop& loop, const Gallery& gallery,
                 const std::function<OrbitCamera()>& readCamera);

} // namespace steps
