// Passing an exclusive image, with its contents, from one queue to another.
#pragma once

#include "08_synchronization/barriers.hpp"

#include <optional>

namespace steps {

// [begin handover]
/// Both queues make their barrier from this one description, so the two cannot disagree.
struct Handover {
    vk::Image image;
    vk::ImageSubresourceRange range;
    std::uint32_t fromFamily = 0;
    ImageUse last;
    std::uint32_t toFamily = 0;
    ImageUse next;

    [[nodiscard]] bool changesOwner() const { return fromFamily != toFamily; }
};
// [end handover]

/// For the giving queue, after the last use. Signal a semaphore after it, at eAllCommands.
vk::ImageMemoryBarrier2 releaseBarrier(const Handover& handover);

/// The stages at which the taking queue has to wait for that semaphore.
vk::PipelineStageFlags2 waitStages(const Handover& handover);

/// For the taking queue, before the next use. Within one family there is none.
std::optional<vk::ImageMemoryBarrier2> acquireBarrier(const Handover& handover);

} // namespace steps
