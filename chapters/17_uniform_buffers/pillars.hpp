#pragma once

#include "17_uniform_buffers/solids.hpp"

#include <vector>

namespace steps {

/// A square of pillars, with a wave running through their heights.
class Pillars {
public:
    /// The number of pillars on each side of the middle one.
    static constexpr int reach = 4;

    Pillars(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight);

    /// Uses the frame's image as a colorTarget. Unless they are `sorted`, far pillars cover near ones.
    void record(const Frame& frame, const OrbitCamera& camera, bool sorted);

private:
    Mesh cube_;
    SolidRenderer renderer_;
    vk::raii::Pipeline pipeline_;
    /// The position of each pillar's base, in the order in which the last frame drew them.
    std::vector<glm::vec3> feet_;
};

} // namespace steps
