#include "29_queues/submitter.hpp"

#include "28_events/timeline.hpp"

#include <algorithm>

namespace steps {

// [begin create]
Submitter::Submitter(const Gpu& gpu, QueueId place, std::size_t slots)
    : gpu_{gpu}, family_{place.family}, queue_{gpu.device.getQueue(place.family, place.index)},
      timeline_{createTimeline(gpu.device)}, commands_(std::max<std::size_t>(slots, 1)) {
    for (Commands& commands : commands_) {
        // A pool's buffers can go to any queue of its family, and to no other.
        commands.pool = gpu.device.createCommandPool({.queueFamilyIndex = place.family});
        const vk::CommandBufferAllocateInfo one{.commandPool = *commands.pool, .commandBufferCount = 1};
        commands.buffer = std::move(gpu.device.allocateCommandBuffers(one).front());
    }
}
// [end create]

// [begin submit]
TimelinePoint Submitter::submit(const SlotRecorder& record,
                                const std::optional<vk::SemaphoreSubmitInfo>& wait) {
    const TimelinePoint done{.timeline = *timeline_, .value = submitted_ + 1};
    const std::size_t slot = submitted_ % slots();
    if (done.value > slots()) {
        waitForTimeline(gpu_.device, *timeline_, done.value - slots()); // The slot's last batch.
    }
    const Commands& commands = commands_[slot];
    commands.pool.reset();
    recordOnce(commands.buffer, [&](const vk::raii::CommandBuffer& buffer) { record(buffer, slot); });

    const vk::CommandBufferSubmitInfo bufferInfo{.commandBuffer = *commands.buffer};
    // The signal frees the slot, and may have to follow a release barrier. Both need eAllCommands.
    const vk::SemaphoreSubmitInfo signal = done.at(vk::PipelineStageFlagBits2::eAllCommands);
    vk::SubmitInfo2 batch;
    batch.setCommandBufferInfos(bufferInfo).setSignalSemaphoreInfos(signal);
    if (wait) {
        batch.setWaitSemaphoreInfos(*wait);
    }
    queue_.submit2(batch);
    ++submitted_;
    return done;
}
// [end submit]

// [begin hold-back]
void submitWait(const vk::raii::Queue& queue, const vk::SemaphoreSubmitInfo& wait) {
    // A wait covers the commands of its own batch, and those of all later batches on the queue.
    queue.submit2(vk::SubmitInfo2{.waitSemaphoreInfoCount = 1, .pWaitSemaphoreInfos = &wait});
}
// [end hold-back]

} // namespace steps
