#pragma once

#include "07_commands/commands.hpp"
#include "09_frame_loop/frame_loop.hpp"

namespace steps {

// [begin counts]
/// The members are in the order of their flags' values, which is the order in which the GPU writes them.
struct PassCounts {
    std::uint64_t vertices = 0;
    std::uint64_t triangles = 0;
    std::uint64_t fragments = 0;
};
// [end counts]

struct PassReport {
    const char* name = "";
    /// Each is missing on a GPU that cannot measure it.
    std::optional<double> milliseconds;
    std::optional<PassCounts> counts;
};

/// Ask for it in GpuExtras::optional. Without it, a Profiler measures time and counts nothing.
inline const FeatureSet pipelineStatistics{
    .name = "pipelineStatisticsQuery",
    .features = {&vk::PhysicalDeviceFeatures::pipelineStatisticsQuery},
};

/// `validBits` is from 1 to 64, and `period` is the nanoseconds of a tick.
double millisecondsBetween(std::uint64_t begin, std::uint64_t end, std::uint32_t validBits, float period);

/// Measures the passes of each frame, and never waits for the GPU.
class Profiler {
public:
    static constexpr std::uint32_t mostPasses = 8;

    Profiler(const Gpu& gpu, std::size_t framesInFlight);

    /// Call it first in each frame. It collects what this slot's last frame measured.
    void beginFrame(const Frame& frame);

    /// Call it outside rendering. `name` has to last, as a literal does.
    void measure(const Frame& frame, const char* name, const std::invocable auto& record) {
        const Label label{frame.commands, name};
        beginPass(frame, name);
        record();
        endPass(frame);
    }

    /// The results of the newest frame that is known to have finished. It is empty for the first few frames.
    [[nodiscard]] std::span<const PassReport> reports() const { return reports_; }

private:
    // [begin slot]
    struct Slot {
        /// Two queries for each pass.
        vk::raii::QueryPool timestamps{nullptr};
        vk::raii::QueryPool statistics{nullptr};
        std::vector<const char*> passes;
    };
    // [end slot]

    void beginPass(const Frame& frame, const char* name);
    void endPass(const Frame& frame) const;
    [[nodiscard]] PassReport read(const Slot& slot, std::uint32_t pass) const;

    std::uint32_t validBits_;
    float period_;
    std::vector<Slot> slots_;
    std::vector<PassReport> reports_;
};

} // namespace steps
