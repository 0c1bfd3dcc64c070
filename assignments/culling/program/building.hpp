// The rooms, the planks in them, and the camera's tour, all made from a seed.
#pragma once

#include "17_uniform_buffers/camera.hpp"
#include "culling/culling.hpp"

namespace steps {

/// A box that spins around an axis through its center. A wall is one with no speed.
struct SpinningBox {
    glm::vec3 center{0};
    glm::vec3 size{1};
    glm::vec3 color{1};
    glm::vec3 axis{0, 1, 0};
    /// In radians, and radians a second.
    float angle = 0;
    float speed = 0;
    std::uint32_t room = 0;
};

/// A place on the tour. The angles are those of OrbitCamera.
struct TourStop {
    glm::vec3 eye{0};
    float yaw = 0;
    float pitch = 0;
};

constexpr std::uint32_t roomsPerSide = 6;
constexpr std::uint32_t roomsInBuilding = roomsPerSide * roomsPerSide;
constexpr float roomWidth = 8;
/// No workgroup size divides it.
constexpr std::uint32_t planksInBuilding = 3001;

struct Building {
    std::vector<Doorway> doorways;
    /// With the floor, the pillars, and the beams over the doorways.
    std::vector<SpinningBox> walls;
    std::vector<SpinningBox> planks;
    std::vector<TourStop> stops;
    /// If not, the camera jumps to the next stop after each second.
    bool walks = false;
};

/// `scene` is "walk", "tree", "loops" or "doorways". README.md describes them.
Building makeBuilding(const std::string& scene, std::uint32_t seed);

TourStop stopAt(const Building& building, double seconds);
OrbitCamera cameraAt(const TourStop& stop);
std::uint32_t roomAt(glm::vec3 point);

/// Replaces the contents of `placed`.
void placeBoxes(std::span<const SpinningBox> boxes, double seconds, std::vector<Plank>& placed);

} // namespace steps
