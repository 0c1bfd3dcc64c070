#pragma once

#include "09_frame_loop/frame_loop.hpp"

namespace steps {

/// Finds how many of a frame's probes can be seen, and never waits for the GPU.
class Visibility {
public:
    static constexpr std::uint32_t mostProbes = 16;

    Visibility(const Gpu& gpu, std::size_t framesInFlight);

    /// Call it first in each frame, outside rendering.
    void beginFrame(const Frame& frame);

    /// Call it within rendering. `draw` records the probe's draw.
    void probe(const Frame& frame, const std::function<void()>& draw);

    /// From 0 to 1: the visible probes, among those of the newest measured frame that have a result.
    [[nodiscard]] float share() const { return share_; }

private:
    struct Slot {
        vk::raii::QueryPool pool;
        /// How many probes the slot's latest frame has recorded.
        std::uint32_t probes = 0;
    };

    static vk::raii::QueryPool createPool(const Gpu& gpu);

    std::vector<Slot> slots_;
    float share_ = 0;
};

} // namespace steps
