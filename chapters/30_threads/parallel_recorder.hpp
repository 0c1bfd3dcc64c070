#pragma once

#include "30_threads/secondary.hpp"
#include "30_threads/thread_pool.hpp"

#include <span>
#include <vector>

namespace steps {

/// The items that one thread records: from `first` up to `end`, which is left out.
struct Share {
    std::uint32_t thread = 0;
    std::uint32_t first = 0;
    std::uint32_t end = 0;
};

/// The shares follow each other in the threads' order, and differ in size by 1 at most.
Share shareOf(std::uint32_t thread, std::uint32_t threadCount, std::uint32_t itemCount);

/// Spreads a frame's draws over several threads, each with a secondary command buffer.
class ParallelRecorder {
public:
    /// It runs on all threads at once, so it may read what they share, but must not change it.
    using ShareRecorder = std::function<void(const vk::raii::CommandBuffer&, const Share&)>;

    ParallelRecorder(const Gpu& gpu, const TargetFormats& formats, std::size_t framesInFlight,
                     std::uint32_t threadCount);

    /// Returns the buffers in the order of their shares, fit to run once. The GPU must have finished with
    /// those that this slot gave last time.
    std::span<const vk::CommandBuffer> record(std::size_t slotIndex, std::uint32_t itemCount,
                                              const ShareRecorder& recordShare);

private:
    // [begin slot]
    /// For one frame in flight. Each list has an entry for each thread.
    struct Slot {
        std::vector<vk::raii::CommandPool> pools;
        std::vector<vk::raii::CommandBuffer> buffers;
        /// The same buffers, as executeCommands takes them.
        std::vector<vk::CommandBuffer> handles;
    };
    // [end slot]

    TargetFormats formats_;
    std::vector<Slot> slots_;
    ThreadPool workers_;
};

} // namespace steps
