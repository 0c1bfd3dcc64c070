#include "33_allocators/ranges.hpp"

namespace steps {

RangeAllocator::RangeAllocator(vk::DeviceSize size, vk::DeviceSize pageSize) : pageSize_{pageSize} {
    addGap(0, size);
}

// [begin usable]
ByteRange RangeAllocator::usablePart(Pieces::const_iterator gap, Tiling tiling) const {
    vk::DeviceSize begin = gap->first;
    vk::DeviceSize end = begin + gap->second.size;
    if (gap != pieces_.begin() && std::prev(gap)->second.tiling != tiling) {
        begin = alignUp(begin, pageSize_);
    }
    if (std::next(gap) != pieces_.end() && std::next(gap)->second.tiling != tiling) {
        end -= end % pageSize_;
    }
    return {.offset = begin, .size = end > begin ? end - begin : 0};
}
// [end usable]

// [begin allocate]
std::optional<vk::DeviceSize> RangeAllocator::allocate(vk::DeviceSize size, vk::DeviceSize alignment,
                                                       Tiling tiling) {
    for (auto candidate = gaps_.lower_bound({size, 0}); candidate != gaps_.end(); ++candidate) {
        const auto [gapSize, gapOffset] = *candidate;
        const auto gap = pieces_.find(gapOffset);
        const ByteRange usable = usablePart(gap, tiling);
        const vk::DeviceSize offset = alignUp(usable.offset, alignment);
        if (offset + size <= usable.offset + usable.size) {
            removeGap(gap);
            addGap(gapOffset, offset);
            pieces_[offset] = {.size = size, .tiling = tiling};
            addGap(offset + size, gapOffset + gapSize);
            return offset;
        }
    }
    return std::nullopt;
}
// [end allocate]

// [begin free]
void RangeAllocator::free(vk::DeviceSize offset) {
    const auto piece = pieces_.find(offset);
    vk::DeviceSize begin = offset;
    vk::DeviceSize end = offset + piece->second.size;
    if (piece != pieces_.begin() && !std::prev(piece)->second.tiling) {
        begin = std::prev(piece)->first;
        removeGap(std::prev(piece));
    }
    if (std::next(piece) != pieces_.end() && !std::next(piece)->second.tiling) {
        end += std::next(piece)->second.size;
        removeGap(std::next(piece));
    }
    pieces_.erase(piece);
    addGap(begin, end);
}
// [end free]

void RangeAllocator::addGap(vk::DeviceSize begin, vk::DeviceSize end) {
    if (begin < end) {
        pieces_[begin] = {.size = end - begin};
        gaps_.emplace(end - begin, begin);
    }
}

void RangeAllocator::removeGap(Pieces::const_iterator gap) {
    gaps_.erase({gap->second.size, gap->first});
    pieces_.erase(gap);
}

} // namespace steps
