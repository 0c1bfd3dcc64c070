#include "28_events/events.hpp"

namespace steps {

// [begin create]
bool hasEvents(const Gpu& gpu) {
    return !gpu.enabledSubset || gpu.enabledSubset->events == VK_TRUE;
}

vk::raii::Event createDeviceEvent(const vk::raii::Device& device) {
    return device.createEvent({.flags = vk::EventCreateFlagBits::eDeviceOnly});
}
// [end create]

// [begin split]
void beginSplitBarrier(const vk::raii::CommandBuffer& commands, vk::Event event,
                       const vk::ImageMemoryBarrier2& barrier) {
    commands.setEvent2(event, {.imageMemoryBarrierCount = 1, .pImageMemoryBarriers = &barrier});
}

void endSplitBarrier(const vk::raii::CommandBuffer& commands, vk::Event event,
                     const vk::ImageMemoryBarrier2& barrier) {
    const vk::DependencyInfo dependency{.imageMemoryBarrierCount = 1, .pImageMemoryBarriers = &barrier};
    commands.waitEvents2(event, dependency);
    // The reset must not overtake the wait, so it comes after the stages that the wait holds back.
    commands.resetEvent2(event, barrier.dstStageMask);
}
// [end split]

// [begin host]
void recordWaitForHost(const vk::raii::CommandBuffer& commands, vk::Event event, BufferUse next) {
    // The GPU must not read what the host has yet to write. No stage but eHost may be in the source.
    const vk::MemoryBarrier2 writtenThenRead{
        .srcStageMask = vk::PipelineStageFlagBits2::eHost,
        .srcAccessMask = vk::AccessFlagBits2::eHostWrite,
        .dstStageMask = next.stages,
        .dstAccessMask = next.access,
    };
    const vk::DependencyInfo dependency{.memoryBarrierCount = 1, .pMemoryBarriers = &writtenThenRead};
    commands.waitEvents2(event, dependency);
}
// [end host]

} // namespace steps
