#pragma once

#include "31_descriptor_strategies/tower.hpp"

namespace steps {

/// Gives out sets of onePicture, and writes as few as it can.
class SetCache {
public:
    SetCache(const Gpu& gpu, std::size_t framesInFlight);

    [[nodiscard]] vk::DescriptorSetLayout layout() const { return allocator_.layout(); }
    [[nodiscard]] std::size_t setCount() const { return entries_.size(); }

    /// Call it at the start of each frame. The GPU has finished the frame that began `framesInFlight` calls
    /// ago.
    void beginFrame() { ++frame_; }
    /// The set holds the picture as a sampled image at binding 0, for this frame's draws.
    vk::DescriptorSet setFor(vk::ImageView picture);
    /// The view will be destroyed once the frames that use it have finished. It need not be in the cache.
    void forget(vk::ImageView picture);

private:
    struct Entry {
        vk::DescriptorSet set;
        /// What the set holds, or a null handle.
        vk::ImageView picture;
        /// The last frame that was given the set.
        std::uint64_t lastUse = 0;
    };

    const Gpu& gpu_;
    std::size_t framesInFlight_;
    SetAllocator allocator_;
    std::vector<Entry> entries_;
    std::uint64_t frame_ = 0;
};

} // namespace steps
