// What you are given, and the function that you write. This copy is for reading: the course uses its own.
#pragma once

#include "09_frame_loop/frame_loop.hpp"
#include "common/glm.hpp"
#include "shared/not_written.hpp"

#include <vector>

namespace steps {

/// A box that stands on the ground, with a pyramid for a roof. In the world y points up.
struct Building {
    /// The x and z of its middle. They are whole numbers, and no two buildings have the same pair.
    glm::vec2 lot{0};
    /// Along x and along z. Each is less than 1.
    glm::vec2 footprint{0.8f};
    /// Of the walls.
    float height = 1;
    /// From the top of the walls to the tip. It may be 0.
    float roofHeight = 0;
    glm::vec3 color{1};
    /// From 0, which is no windows, to 8.
    std::uint32_t floors = 0;
    /// A bit for each window that is lit.
    std::uint32_t lights = 0;
};

struct City {
    /// At least one, in no order.
    std::vector<Building> buildings;
    /// The u and v at the picture's center at time 0, and how far they move in a second.
    glm::vec2 center{0};
    glm::vec2 drift{0};
    /// How many units of u or v the picture's shorter side shows.
    float span = 10;
};

/// Sets up, and then calls loop.run(). Each frame's image is a colorTarget.
void showCity(const Gpu& gpu, FrameLoop& loop, const City& city);

} // namespace steps
