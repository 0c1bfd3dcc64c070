#include "30_threads/parallel_recorder.hpp"

namespace steps {

// [begin share]
Share shareOf(std::uint32_t thread, std::uint32_t threadCount, std::uint32_t itemCount) {
    const auto startOf = [=](std::uint64_t number) {
        return static_cast<std::uint32_t>(number * itemCount / threadCount);
    };
    return {.thread = thread, .first = startOf(thread), .end = startOf(thread + 1)};
}
// [end share]

ParallelRecorder::ParallelRecorder(const Gpu& gpu, const TargetFormats& formats, std::size_t framesInFlight,
                                   std::uint32_t threadCount)
    : formats_{formats}, slots_(framesInFlight), workers_{threadCount} {
    // [begin pools]
    for (Slot& slot : slots_) {
        while (slot.pools.size() < workers_.count()) {
            slot.pools.push_back(gpu.device.createCommandPool({
                .flags = vk::CommandPoolCreateFlagBits::eTransient,
                .queueFamilyIndex = gpu.families.graphics,
            }));
            slot.buffers.push_back(allocateSecondary(gpu, *slot.pools.back()));
            slot.handles.push_back(*slot.buffers.back());
        }
    }
    // [end pools]
}

// [begin record]
std::span<const vk::CommandBuffer> ParallelRecorder::record(std::size_t slotIndex, std::uint32_t itemCount,
                                                            const ShareRecorder& recordShare) {
    const Slot& slot = slots_.at(slotIndex);
    const auto job = [&](std::uint32_t thread) {
        // No other thread touches this pool, so nothing here needs a lock.
        slot.pools[thread].reset();
        const vk::raii::CommandBuffer& commands = slot.buffers[thread];
        beginSecondary(commands, formats_, vk::CommandBufferUsageFlagBits::eOneTimeSubmit);
        recordShare(commands, shareOf(thread, workers_.count(), itemCount));
        commands.end();
    };
    workers_.run(std::cref(job));
    return slot.handles;
}
// [end record]

} // namespace steps
