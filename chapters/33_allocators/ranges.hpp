// Suballocates ranges of one memory block. There is no call to Vulkan here.
#pragma once

#include "10_buffers/memory.hpp"

#include <map>
#include <set>

namespace steps {

/// Buffers and linear images are linear. The two kinds must not share a page.
enum class Tiling { linear, optimal };

// [begin class]
class RangeAllocator {
public:
    /// `pageSize` is the limit bufferImageGranularity.
    RangeAllocator(vk::DeviceSize size, vk::DeviceSize pageSize);

    /// Returns the new range's offset, or nothing if no gap is large enough. `size` has to be above 0.
    std::optional<vk::DeviceSize> allocate(vk::DeviceSize size, vk::DeviceSize alignment, Tiling tiling);
    /// Frees the range at an offset that allocate() has returned.
    void free(vk::DeviceSize offset);

    [[nodiscard]] std::size_t gapCount() const { return gaps_.size(); }
    [[nodiscard]] bool isEmpty() const { return pieces_.size() == 1 && gaps_.size() == 1; }

private:
    struct Piece {
        vk::DeviceSize size = 0;
        /// The tiling of the resource in this piece. It is empty for a gap.
        std::optional<Tiling> tiling;
    };
    using Pieces = std::map<vk::DeviceSize, Piece>;

    /// All pieces, sorted by offset. They cover the whole block, and two gaps are never neighbors.
    Pieces pieces_;
    /// The size and offset of each gap, the smallest first.
    std::set<std::pair<vk::DeviceSize, vk::DeviceSize>> gaps_;
    vk::DeviceSize pageSize_;
    // [end class]

    [[nodiscard]] ByteRange usablePart(Pieces::const_iterator gap, Tiling tiling) const;
    void addGap(vk::DeviceSize begin, vk::DeviceSize end);
    void removeGap(Pieces::const_iterator gap);
};

} // namespace steps
