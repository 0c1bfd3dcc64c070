// Queue family ownership transfers: passing an exclusive image, with its contents, from one queue to another.
#pragma once

#include "08_synchronization/barriers.hpp"

#include <optional>

namespace steps {

// [begin handover]
/// Both queues make their barrier from this one description, so the two cannot disagree.
struct OwnershipTransfer {
    vk::Image image;
    vk::ImageSubresourceRange range;
    std::uint32_t fromFamily = 0;
    ImageUse last;
    std::uint32_t toFamily = 0;
    ImageUse next;

    [[nodiscard]] bool changesOwner() const { return fromFamily != toFamily; }
};
// [end handover]

/// The release barrier, which the source queue records after the last use. Signal a semaphore after it, at
/// eAllCommands.
vk::ImageMemoryBarrier2 releaseBarrier(const OwnershipTransfer& ownership);

/// The stages at which the destination queue has to wait for that semaphore.
vk::PipelineStageFlags2 waitStages(const OwnershipTransfer& ownership);

/// The acquire barrier, which the destination queue records before the next use. Within one family there is
/// none.
std::optional<vk::ImageMemoryBarrier2> acquireBarrier(const OwnershipTransfer& ownership);

} // namespace steps
