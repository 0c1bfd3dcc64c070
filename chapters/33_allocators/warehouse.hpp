#pragma once

#include "09_frame_loop/frame_loop.hpp"
#include "33_allocators/resource_factory.hpp"

#include <random>

namespace steps {

/// Buffers and images of many sizes that come and go, as a game's do. No frame uses them.
class Warehouse {
public:
    /// The factory has to outlive it. `count` has to be above 0.
    Warehouse(const ResourceFactory& factory, std::uint32_t count);

    /// Replaces this many with new ones. The same calls give the same sizes in every run.
    void churn(std::uint32_t count);

    [[nodiscard]] std::span<const AllocatedResource> contents() const { return contents_; }

private:
    AllocatedResource createOne();

    const ResourceFactory& factory_;
    std::minstd_rand random_{33};
    std::vector<AllocatedResource> contents_;
};

/// The blocks that some resources are in, laid end to end in the order that they are met.
struct MemoryMap {
    explicit MemoryMap(std::span<const AllocatedResource> resources);

    std::map<vk::DeviceMemory, ByteRange> blocks;
    vk::DeviceSize allocated = 0;
    vk::DeviceSize used = 0;
};

/// Draws that map in rows, like text: buffers blue, images orange and gaps gray. It uses a colorTarget.
void recordMemoryMap(const Frame& frame, std::span<const AllocatedResource> resources);

} // namespace steps
