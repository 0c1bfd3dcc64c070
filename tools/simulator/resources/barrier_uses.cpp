// What barriers do to resources: transfers between families, and steps toward the host.
#include "queues/families.hpp"
#include "resources/hazards.hpp"

#include <algorithm>
#include <utility>

namespace steps::simulator {
namespace {

template <typename Barrier>
Uses rangeOf(VkCommandBuffer commands, Access access, const Barrier& barrier) {
    if constexpr (requires { barrier.image; }) {
        return imageUse(commands, access, barrier.image, barrier.subresourceRange);
    } else {
        return bufferUse(commands, access, barrier.buffer, barrier.offset, barrier.size);
    }
}

template <typename Barrier>
void noteOwnership(VkCommandBuffer commands, const Barrier& barrier) {
    const auto note = [&](Access access) {
        Uses uses = rangeOf(commands, access, barrier);
        for (Use& use : uses) {
            use.releasedTo = barrier.dstQueueFamilyIndex;
        }
        noteUses(commands, uses);
    };
    if constexpr (requires { barrier.image; }) {
        if (barrier.oldLayout == VK_IMAGE_LAYOUT_UNDEFINED && barrier.newLayout != barrier.oldLayout) {
            note(Access::discard);
        }
    }
    if (isTransfer(barrier.srcQueueFamilyIndex, barrier.dstQueueFamilyIndex)) {
        const std::uint32_t family =
            objectOf<CommandsObject>(commands, commands).value_or(CommandsObject{}).family;
        note(family == barrier.srcQueueFamilyIndex ? Access::release : Access::acquire);
    }
}

/// The older barriers share the stages of their call. Returns whether one of them reaches the host: the
/// specification does not limit that to its range.
template <typename Barrier>
bool noteBarriers(VkCommandBuffer commands, std::span<const Barrier> barriers, VkPipelineStageFlags2 from = 0,
                  VkPipelineStageFlags2 to = 0) {
    bool toHost = false;
    for (const Barrier& barrier : barriers) {
        if constexpr (requires { barrier.srcStageMask; }) {
            from = barrier.srcStageMask;
            to = barrier.dstStageMask;
        }
        const HostStep source{
            .kind = HostStep::Kind::makeAvailable, .stages = from, .access = barrier.srcAccessMask};
        std::optional<Uses> range;
        if constexpr (requires { barrier.srcQueueFamilyIndex; }) {
            noteOwnership(commands, barrier);
            noteStep(commands, source, range.emplace(rangeOf(commands, Access::read, barrier)));
        } else {
            noteStep(commands, source);
        }
        if (Hazards* hazards = hazardsOf(commands)) {
            hazards->barrier({from, barrier.srcAccessMask}, {to, barrier.dstAccessMask},
                             range ? &*range : nullptr);
        }
        toHost = toHost || reachesHost(to, barrier.dstAccessMask);
    }
    return toHost;
}

template <typename... Barrier>
void noteDependency(VkCommandBuffer commands, VkPipelineStageFlags from, VkPipelineStageFlags to,
                    std::span<const Barrier>... barriers) {
    const std::array toHost{noteBarriers(commands, barriers, from, to)...};
    if (std::ranges::count(toHost, true) > 0) {
        noteStep(commands, {.kind = HostStep::Kind::toHost});
        noteUses(commands, {{.access = Access::toHost, .exclusive = false}});
    }
}

void noteDependency(VkCommandBuffer commands, const VkDependencyInfo& info) {
    noteDependency(commands, 0, 0, std::span{info.pMemoryBarriers, info.memoryBarrierCount},
                   std::span{info.pBufferMemoryBarriers, info.bufferMemoryBarrierCount},
                   std::span{info.pImageMemoryBarriers, info.imageMemoryBarrierCount});
}

VKAPI_ATTR void VKAPI_CALL noteBarrier(VkCommandBuffer commands, VkPipelineStageFlags from,
                                       VkPipelineStageFlags to, VkDependencyFlags flags,
                                       std::uint32_t memoryCount, const VkMemoryBarrier* memory,
                                       std::uint32_t bufferCount, const VkBufferMemoryBarrier* buffers,
                                       std::uint32_t imageCount, const VkImageMemoryBarrier* images) {
    noteDependency(commands, from, to, std::span{memory, memoryCount}, std::span{buffers, bufferCount},
                   std::span{images, imageCount});
    belowUses(commands).vkCmdPipelineBarrier(commands, from, to, flags, memoryCount, memory, bufferCount,
                                             buffers, imageCount, images);
}

VKAPI_ATTR void VKAPI_CALL noteBarrier2(VkCommandBuffer commands, const VkDependencyInfo* info) {
    noteDependency(commands, *info);
    belowUses(commands).vkCmdPipelineBarrier2(commands, info);
}

VKAPI_ATTR void VKAPI_CALL noteEvents(VkCommandBuffer commands, std::uint32_t count, const VkEvent* events,
                                      VkPipelineStageFlags from, VkPipelineStageFlags to,
                                      std::uint32_t memoryCount, const VkMemoryBarrier* memory,
                                      std::uint32_t bufferCount, const VkBufferMemoryBarrier* buffers,
                                      std::uint32_t imageCount, const VkImageMemoryBarrier* images) {
    noteDependency(commands, from, to, std::span{memory, memoryCount}, std::span{buffers, bufferCount},
                   std::span{images, imageCount});
    belowUses(commands).vkCmdWaitEvents(commands, count, events, from, to, memoryCount, memory, bufferCount,
                                        buffers, imageCount, images);
}

VKAPI_ATTR void VKAPI_CALL noteEvents2(VkCommandBuffer commands, std::uint32_t count, const VkEvent* events,
                                       const VkDependencyInfo* infos) {
    for (const VkDependencyInfo& info : std::span{infos, count}) {
        noteDependency(commands, info);
    }
    belowUses(commands).vkCmdWaitEvents2(commands, count, events, infos);
}

template <auto End, typename... Rest>
VKAPI_ATTR void VKAPI_CALL notePassEnd(VkCommandBuffer commands, Rest... rest) {
    const std::vector<VkMemoryBarrier2> dependencies = std::exchange(recordingOf(commands).dependencies, {});
    noteDependency(commands, 0, 0, std::span{dependencies});
    (belowUses(commands).*End)(commands, rest...);
}

} // namespace

Hooks barrierUseHooks() {
    return {
        STEPS_HOOK(vkCmdPipelineBarrier, noteBarrier),
        STEPS_HOOK(vkCmdPipelineBarrier2, noteBarrier2),
        STEPS_HOOK(vkCmdWaitEvents, noteEvents),
        STEPS_HOOK(vkCmdWaitEvents2, noteEvents2),
        STEPS_HOOK(vkCmdEndRenderPass, notePassEnd<&Dispatch::vkCmdEndRenderPass>),
        STEPS_HOOK(vkCmdEndRenderPass2, notePassEnd<&Dispatch::vkCmdEndRenderPass2>),
    };
}

} // namespace steps::simulator
