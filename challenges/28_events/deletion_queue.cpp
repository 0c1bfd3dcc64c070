#include "challenge/deletion_queue.hpp"

#include "28_events/timeline.hpp"

#include <utility>

namespace steps {

DeletionQueue::DeletionQueue(const Gpu& gpu, vk::DeviceSize budget)
    : gpu_{gpu}, budget_{budget}, timeline_{createTimeline(gpu.device)} {}

void DeletionQueue::retire(std::shared_ptr<void> object, vk::DeviceSize bytes) {
    // The last signal came before this object's commands, so only the next one says anything about them.
    retired_.push_back({.object = std::move(object), .bytes = bytes, .freeAt = signaled_ + 1});
}

void DeletionQueue::signal() {
    // A signal comes after all earlier batches on its queue, so this one needs no commands of its own.
    const vk::SemaphoreSubmitInfo allDone{.semaphore = *timeline_,
                                          .value = signaled_ + 1,
                                          .stageMask = vk::PipelineStageFlagBits2::eAllCommands};
    gpu_.graphicsQueue.submit2(vk::SubmitInfo2{}.setSignalSemaphoreInfos(allDone));
    ++signaled_;
}

void DeletionQueue::collect() {
    vk::DeviceSize kept = 0;
    for (const Retired& one : retired_) {
        kept += one.bytes;
    }
    std::uint64_t reached = readTimeline(timeline_);
    while (!retired_.empty()) {
        const Retired& oldest = retired_.front();
        if (oldest.freeAt > reached) {
            if (kept <= budget_ || oldest.freeAt > signaled_) {
                return;
            }
            waitForTimeline(gpu_.device, *timeline_, oldest.freeAt);
            reached = oldest.freeAt;
        }
        kept -= oldest.bytes;
        retired_.pop_front();
    }
}

} // namespace steps
