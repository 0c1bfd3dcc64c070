#pragma once

#include "09_frame_loop/frame_loop.hpp"

#include <optional>
#include <vector>

namespace steps {

struct Sample {
    vk::Offset2D point;
    /// Its four bytes, in the image's format.
    std::uint32_t pixel = 0;
};

/// Reads pixels of the frames back to the CPU, and never waits for the GPU.
class Eyedropper {
public:
    Eyedropper(const Gpu& gpu, std::size_t framesInFlight);

    /// Call it once in each frame, before request().
    std::optional<Sample> collect(const Frame& frame);
    /// Call it at most once in a frame. The point lies within the image, which has the usage eTransferSrc.
    void request(const Frame& frame, vk::Offset2D point);
    /// Call it while the GPU is idle. The oldest comes first. More frames may follow.
    std::vector<Sample> collectAll();

private:
    struct Slot {
        vk::raii::DeviceMemory memory{nullptr};
        vk::raii::Buffer buffer{nullptr};
        /// The buffer's contents, as the CPU sees them.
        const std::uint32_t* pixel = nullptr;
        /// Set while a request has not been answered.
        std::optional<vk::Offset2D> point;
    };

    /// One for each frame in flight.
    std::vector<Slot> slots_;
    /// The slot of the last request.
    std::size_t newest_ = 0;
};

} // namespace steps
