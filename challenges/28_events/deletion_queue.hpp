#pragma once

#include "05_device/gpu.hpp"

#include <deque>
#include <memory>

namespace steps {

/// Keeps objects alive until the graphics queue has finished with them. The device needs timelineSemaphores,
/// and has to be idle when this is destroyed.
class DeletionQueue {
public:
    /// `budget` is how many bytes may wait for the GPU before collect() blocks.
    DeletionQueue(const Gpu& gpu, vk::DeviceSize budget);

    /// The last commands that use `object` will be submitted before the next signal().
    void retire(std::shared_ptr<void> object, vk::DeviceSize bytes);
    /// Marks the end of all that has been submitted to the graphics queue so far.
    void signal();
    /// Destroys what the GPU has finished with.
    void collect();

private:
    struct Retired {
        /// To destroy this pointer is to destroy the object, whatever its type.
        std::shared_ptr<void> object;
        vk::DeviceSize bytes = 0;
        /// The value of the timeline from which the GPU no longer uses it.
        std::uint64_t freeAt = 0;
    };

    const Gpu& gpu_;
    vk::DeviceSize budget_;
    /// It starts at 0.
    vk::raii::Semaphore timeline_;
    /// The highest value that the GPU has been told to signal.
    std::uint64_t signaled_ = 0;
    /// The oldest comes first.
    std::deque<Retired> retired_;
};

} // namespace steps
