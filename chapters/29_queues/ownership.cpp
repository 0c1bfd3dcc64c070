#include "29_queues/ownership.hpp"

#include "20_mipmaps/transition.hpp"

namespace steps {

// [begin barriers]
vk::ImageMemoryBarrier2 releaseBarrier(const Handover& handover) {
    // The image must not change its layout, or leave this family, until its last use is over.
    vk::ImageMemoryBarrier2 barrier =
        transition(handover.image, handover.range, handover.last, handover.next);
    if (handover.changesOwner()) {
        barrier.setSrcQueueFamilyIndex(handover.fromFamily).setDstQueueFamilyIndex(handover.toFamily);
        // The next use is not on this queue, which may not even have its stages.
        barrier.setDstStageMask({}).setDstAccessMask({});
    }
    return barrier;
}

std::optional<vk::ImageMemoryBarrier2> acquireBarrier(const Handover& handover) {
    if (!handover.changesOwner()) {
        return std::nullopt; // The first barrier has done it all.
    }
    // The next use must not start until the image has arrived, in its new layout.
    vk::ImageMemoryBarrier2 barrier =
        transition(handover.image, handover.range, handover.last, handover.next);
    barrier.setSrcQueueFamilyIndex(handover.fromFamily).setDstQueueFamilyIndex(handover.toFamily);
    // The last use was not on this queue. The semaphore waits for it.
    barrier.setSrcStageMask({}).setSrcAccessMask({});
    return barrier;
}
// [end barriers]

// [begin wait-stages]
vk::PipelineStageFlags2 waitStages(const Handover& handover) {
    // An acquire happens in no particular stage, so only a wait at all of them holds it back.
    return handover.changesOwner() ? vk::PipelineStageFlagBits2::eAllCommands : handover.next.stages;
}
// [end wait-stages]

} // namespace steps
