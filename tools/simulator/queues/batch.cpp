#include "queues/batch.hpp"

#include "helpers.hpp"

namespace steps::simulator {
namespace {

std::vector<Point> pointsOf(std::span<const VkSemaphore> semaphores, const std::uint64_t* values,
                            std::uint32_t valueCount) {
    std::vector<Point> points;
    for (VkSemaphore semaphore : semaphores) {
        points.push_back(
            {semaphore, values != nullptr && points.size() < valueCount ? values[points.size()] : 0});
    }
    return points;
}

std::vector<Point> pointsOf(std::span<const VkSemaphoreSubmitInfo> infos) {
    std::vector<Point> points;
    for (const VkSemaphoreSubmitInfo& info : infos) {
        points.push_back({info.semaphore, info.value});
    }
    return points;
}

} // namespace

Batch batchOf(const VkSubmitInfo& info) {
    const auto* found = findInChain<VkTimelineSemaphoreSubmitInfo>(
        info.pNext, VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO);
    const VkTimelineSemaphoreSubmitInfo values = found != nullptr ? *found : VkTimelineSemaphoreSubmitInfo{};
    return {
        .waits = pointsOf({info.pWaitSemaphores, info.waitSemaphoreCount}, values.pWaitSemaphoreValues,
                          values.waitSemaphoreValueCount),
        .commands = {info.pCommandBuffers, info.pCommandBuffers + info.commandBufferCount},
        .signals = pointsOf({info.pSignalSemaphores, info.signalSemaphoreCount},
                            values.pSignalSemaphoreValues, values.signalSemaphoreValueCount),
    };
}

Batch batchOf(const VkSubmitInfo2& info) {
    Batch batch{.waits = pointsOf({info.pWaitSemaphoreInfos, info.waitSemaphoreInfoCount}),
                .signals = pointsOf({info.pSignalSemaphoreInfos, info.signalSemaphoreInfoCount})};
    for (const VkCommandBufferSubmitInfo& commands :
         std::span{info.pCommandBufferInfos, info.commandBufferInfoCount}) {
        batch.commands.push_back(commands.commandBuffer);
    }
    return batch;
}

} // namespace steps::simulator
