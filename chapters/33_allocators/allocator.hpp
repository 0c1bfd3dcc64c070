#pragma once

#include "33_allocators/ranges.hpp"

#include <array>
#include <list>
#include <memory>

namespace steps {

/// What a resource asks of its memory.
struct MemoryRequest {
    vk::MemoryRequirements requirements;
    MemoryNeeds needs;
    Tiling tiling = Tiling::linear;
    /// Whether the driver prefers or requires an allocation for this resource alone, and which resource it
    /// is.
    bool wantsDedicated = false;
    vk::MemoryDedicatedAllocateInfo resource;
};

MemoryRequest requestFor(const Gpu& gpu, vk::Buffer buffer, MemoryNeeds needs);
/// The same request for an image with optimal tiling.
MemoryRequest requestFor(const Gpu& gpu, vk::Image image, MemoryNeeds needs);

// [begin allocation]
/// A part of a block. To reach it from the CPU, give range.offset to memory.write() or memory.read().
struct Allocation {
    const Memory& memory;
    vk::DeviceSize blockSize = 0;
    ByteRange range;
};
// [end allocation]

/// Allocates large blocks from the driver, and suballocates resources from them. It is not thread-safe.
class Allocator {
public:
    /// With a `blockSize` of 0, each resource gets an allocation of its own.
    Allocator(const Gpu& gpu, vk::DeviceSize blockSize);
    Allocator(const Allocator&) = delete;
    Allocator& operator=(const Allocator&) = delete;

    /// The range is given back when the last pointer goes, which has to be before the allocator does.
    std::shared_ptr<const Allocation> allocate(const MemoryRequest& request);

    [[nodiscard]] std::size_t blockCount() const { return blocks_.size(); }

private:
    struct Block {
        Memory memory;
        vk::DeviceSize size = 0;
        RangeAllocator ranges;
        bool dedicated = false;
    };
    /// This is a std::list, because allocations point into it, and its elements never move.
    using Blocks = std::list<Block>;

    Blocks::iterator addBlock(const MemoryRequest& request, std::uint32_t type, bool dedicated);
    std::shared_ptr<const Allocation> take(Blocks::iterator block, const MemoryRequest& request);
    void giveBack(Blocks::iterator block, vk::DeviceSize offset);

    const Gpu& gpu_;
    vk::PhysicalDeviceMemoryProperties properties_;
    vk::DeviceSize blockSize_;
    Blocks blocks_;
    std::array<vk::DeviceSize, VK_MAX_MEMORY_HEAPS> heapUsage_{};
};

} // namespace steps
