#pragma once

#include "31_descriptor_strategies/tower.hpp"

namespace steps {

/// Creates a pool for `setCount` sets of onePicture. They can only be freed all at once, by resetting the
/// pool.
vk::raii::DescriptorPool createFramePool(const Gpu& gpu, std::uint32_t setCount);

/// The set has no owner: it lasts until its pool is reset or destroyed.
vk::DescriptorSet allocateFrom(const Gpu& gpu, vk::DescriptorPool pool, vk::DescriptorSetLayout layout);

/// A new set for each draw, from a pool that is reset when its frame's slot comes round again.
class FramePools {
public:
    FramePools(const Gpu& gpu, const Tower& tower, std::size_t framesInFlight);

    /// Call it at most once in a frame, for no more blocks than the tower has.
    CallCounts draw(const Frame& frame, std::uint32_t blockCount);

private:
    const Gpu& gpu_;
    const Tower& tower_;
    vk::raii::DescriptorSetLayout layout_;
    std::vector<vk::raii::DescriptorPool> pools_;
    BlockPipeline pipeline_;
};

} // namespace steps
