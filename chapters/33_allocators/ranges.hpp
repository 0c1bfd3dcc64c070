// Shares out the bytes of one block. There is no call to Vulkan here.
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

    /// The offset, or nothing where no gap will do. `size` is above 0.
    std::optional<vk::DeviceSize> allocate(vk::DeviceSize size, vk::DeviceSize alignment, Tiling tiling);
    /// For an offset that allocate() has given.
    void free(vk::DeviceSize offset);

    [[nodiscard]] std::size_t gapCount() const { return gaps_.size(); }
    [[nodiscard]] bool isEmpty() const { return pieces_.size() == 1 && gaps_.size() == 1; }

private:
    struct Piece {
        vk::DeviceSize size = 0;
        /// A gap has none.
        std::optional<Tiling> tiling;
    };
    using Pieces = std::map<vk::DeviceSize, Piece>;

    /// By offset. They cover the block, and no two gaps are neighbors.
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
