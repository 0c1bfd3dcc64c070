#pragma once

#include "30_threads/parallel_recorder.hpp"

#include <optional>

namespace steps {

/// Keeps the secondary command buffers of a scene's tiles from one frame to the next.
class TileCache {
public:
    /// Draws one tile into a buffer that has been begun. Several threads may run it at once.
    using TileRecorder = std::function<void(const vk::raii::CommandBuffer&, std::uint32_t tile)>;

    TileCache(const Gpu& gpu, const TargetFormats& formats, std::size_t framesInFlight,
              std::uint32_t tileCount, std::uint32_t threadCount);

    /// `versions` has one for each tile. The GPU must have finished with the buffers that this slot gave last
    /// time.
    std::vector<vk::CommandBuffer> update(std::size_t slot, std::span<const std::uint64_t> versions,
                                          const TileRecorder& recordTile);

private:
    struct Entry {
        /// A secondary buffer, and a pool that holds no other.
        Commands commands;
        /// What the buffer holds. It is empty where the buffer is not fit to run.
        std::optional<std::uint64_t> version;
    };

    TargetFormats formats_;
    /// For each frame in flight, an entry for each tile.
    std::vector<std::vector<Entry>> slots_;
    ThreadPool workers_;
};

} // namespace steps
