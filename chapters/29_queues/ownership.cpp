#include "29_queues/ownership.hpp"

#include "08_synchronization/transition.hpp"

namespace steps {

// [begin barriers]
vk::ImageMemoryBarrier2 releaseBarrier(const OwnershipTransfer& ownership) {
    // The image must not change its layout, or leave this family, until its last use is over.
    vk::ImageMemoryBarrier2 barrier =
        transition(ownership.image, ownership.range, ownership.last, ownership.next);
    if (ownership.changesOwner()) {
        barrier.setSrcQueueFamilyIndex(ownership.fromFamily).setDstQueueFamilyIndex(ownership.toFamily);
        // The next use is not on this queue, which may not even have its stages.
        barrier.setDstStageMask({}).setDstAccessMask({});
    }
    return barrier;
}

std::optional<vk::ImageMemoryBarrier2> acquireBarrier(const OwnershipTransfer& ownership) {
    if (!ownership.changesOwner()) {
        return std::nullopt; // The first barrier has done it all.
    }
    // The next use must not start until the image has arrived, in its new layout.
    vk::ImageMemoryBarrier2 barrier =
        transition(ownership.image, ownership.range, ownership.last, ownership.next);
    barrier.setSrcQueueFamilyIndex(ownership.fromFamily).setDstQueueFamilyIndex(ownership.toFamily);
    // The last use was not on this queue. The semaphore waits for it.
    barrier.setSrcStageMask({}).setSrcAccessMask({});
    return barrier;
}
// [end barriers]

// [begin wait-stages]
vk::PipelineStageFlags2 waitStages(const OwnershipTransfer& ownership) {
    // An acquire happens in no particular stage, so only a wait at all of them holds it back.
    return ownership.changesOwner() ? vk::PipelineStageFlagBits2::eAllCommands : ownership.next.stages;
}
// [end wait-stages]

} // namespace steps
