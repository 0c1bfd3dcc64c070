// Two ways to fill a buffer through a staging buffer that is smaller than the data, a piece at a time. Both
// wait for the GPU. The target needs the usage eTransferDst, and is left ready for `next`.
#pragma once

#include "10_buffers/buffer.hpp"

namespace steps {

// [begin upload]
struct Upload {
    std::span<const std::byte> bytes;
    vk::Buffer target;
    BufferUse next;
    std::size_t pieceSize = 2048;

    [[nodiscard]] std::size_t pieceCount() const { return (bytes.size() + pieceSize - 1) / pieceSize; }
    /// The bytes of one piece. The last piece may be shorter than the others.
    [[nodiscard]] std::span<const std::byte> piece(std::size_t index) const;
};
// [end upload]

/// For a GPU that hasEvents(). The CPU and the GPU take turns.
void uploadByEvent(const Gpu& gpu, const Upload& upload);

/// For a device made with timelineSemaphores. The CPU writes a piece while the GPU copies the one before.
void uploadByTimelines(const Gpu& gpu, const Upload& upload);

} // namespace steps
