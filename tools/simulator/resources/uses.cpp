#include "resources/uses.hpp"

#include "helpers.hpp"
#include "memory/coherence.hpp"
#include "queues/families.hpp"
#include "queues/ownership.hpp"
#include "queues/scheduler.hpp"
#include "report.hpp"

#include <fmt/format.h>

namespace steps::simulator {
namespace {

VKAPI_ATTR VkResult VKAPI_CALL beginRecording(VkCommandBuffer commands,
                                              const VkCommandBufferBeginInfo* info) {
    remember(&deviceOf(commands), commands,
             Recording{.pool = objectOf<CommandsObject>(commands, commands).value_or(CommandsObject{}).pool});
    return belowUses(commands).vkBeginCommandBuffer(commands, info);
}

VKAPI_ATTR void VKAPI_CALL forgetRecordings(VkDevice device, VkCommandPool pool, std::uint32_t count,
                                            const VkCommandBuffer* buffers) {
    for (VkCommandBuffer buffer : std::span{buffers, count}) {
        forget<Recording>(&deviceOf(device), buffer);
    }
    belowUses(device).vkFreeCommandBuffers(device, pool, count, buffers);
}

VKAPI_ATTR void VKAPI_CALL forgetPoolRecordings(VkDevice device, VkCommandPool pool,
                                                const VkAllocationCallbacks* allocator) {
    Registry<Recording>::get().removeIf(&deviceOf(device),
                                        [&](const Recording& recording) { return recording.pool == pool; });
    belowUses(device).vkDestroyCommandPool(device, pool, allocator);
}

VKAPI_ATTR void VKAPI_CALL noteSecondaries(VkCommandBuffer commands, std::uint32_t count,
                                           const VkCommandBuffer* secondaries) {
    for (VkCommandBuffer secondary : std::span{secondaries, count}) {
        append(recordingOf(commands).uses, usesOf(deviceOf(commands), secondary));
    }
    belowUses(commands).vkCmdExecuteCommands(commands, count, secondaries);
}

template <typename Barrier>
void noteBarriers(VkCommandBuffer commands, const Barrier* barriers, std::uint32_t count) {
    for (const Barrier& barrier : std::span{barriers, count}) {
        const auto note = [&](Access access) {
            Uses uses;
            if constexpr (requires { barrier.image; }) {
                uses = imageUse(commands, access, barrier.image, barrier.subresourceRange);
            } else {
                uses = bufferUse(commands, access, barrier.buffer, barrier.offset, barrier.size);
            }
            for (Use& use : uses) {
                use.releasedTo = barrier.dstQueueFamilyIndex;
            }
            append(recordingOf(commands).uses, uses);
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
}

VKAPI_ATTR void VKAPI_CALL noteBarrier(VkCommandBuffer commands, VkPipelineStageFlags from,
                                       VkPipelineStageFlags to, VkDependencyFlags flags,
                                       std::uint32_t memoryCount, const VkMemoryBarrier* memory,
                                       std::uint32_t bufferCount, const VkBufferMemoryBarrier* buffers,
                                       std::uint32_t imageCount, const VkImageMemoryBarrier* images) {
    noteBarriers(commands, buffers, bufferCount);
    noteBarriers(commands, images, imageCount);
    belowUses(commands).vkCmdPipelineBarrier(commands, from, to, flags, memoryCount, memory, bufferCount,
                                             buffers, imageCount, images);
}

VKAPI_ATTR void VKAPI_CALL noteBarrier2(VkCommandBuffer commands, const VkDependencyInfo* info) {
    noteBarriers(commands, info->pBufferMemoryBarriers, info->bufferMemoryBarrierCount);
    noteBarriers(commands, info->pImageMemoryBarriers, info->imageMemoryBarrierCount);
    belowUses(commands).vkCmdPipelineBarrier2(commands, info);
}

/// Beyond what is surely read, the program may be writing ahead for a later frame. But then it knows to
/// flush.
void checkFlushed(const Device& device, const Use& use) {
    Cache* cache = use.isBuffer() && (use.access == Access::read || use.access == Access::storage)
                       ? cacheOf(device, use.binding.memory)
                       : nullptr;
    if (cache != nullptr && ((use.exact && use.access == Access::read) || !cache->wasEverFlushed()) &&
        cache->hasUnflushed(use.binding.offset + use.span.begin, use.binding.offset + use.span.end)) {
        reportFinding(
            "unflushed",
            fmt::format("The GPU is to read {}, in memory that is not coherent. The CPU has written "
                        "to it with no flush, so those writes do not arrive.",
                        use.description()));
    }
}

template <auto Submit, typename Info>
VKAPI_ATTR VkResult VKAPI_CALL checkThenSubmit(VkQueue queue, std::uint32_t count, const Info* infos,
                                               VkFence fence) {
    for (const Info& info : std::span{infos, hasIncoherentMemory() ? count : 0}) {
        const Batch batch = batchOf(info);
        // Work that waits for a timeline may be submitted before its data is ready.
        if (std::ranges::any_of(batch.waits, &Point::value)) {
            break;
        }
        for (VkCommandBuffer commands : batch.commands) {
            for (const Use& use : usesOf(deviceOf(queue), commands)) {
                checkFlushed(deviceOf(queue), use);
            }
        }
    }
    return (belowUses(queue).*Submit)(queue, count, infos, fence);
}

/// A present reads its image, on the family that it is queued to.
VKAPI_ATTR VkResult VKAPI_CALL presentThenCheck(VkQueue queue, const VkPresentInfoKHR* info) {
    const Device& device = deviceOf(queue);
    const VkResult result = belowUses(queue).vkQueuePresentKHR(queue, info);
    for (std::uint32_t which = 0; hasSeveralFamilies() && which < info->swapchainCount; ++which) {
        VkImage image = swapchainImage(device, info->pSwapchains[which], info->pImageIndices[which]);
        for (const Use& use : imageUse(queue, Access::read, image, {.levelCount = 1, .layerCount = 1})) {
            schedulerOf(device)->add(queue, {{.then = [&device, family = familyOf(queue), use] {
                                         checkOwnership(device, family, use);
                                     }}});
        }
    }
    return result;
}

template <auto Destroy, typename Handle>
VKAPI_ATTR void VKAPI_CALL destroyResource(VkDevice device, Handle handle,
                                           const VkAllocationCallbacks* allocator) {
    forgetOwnership(deviceOf(device), bitsOf(handle));
    (belowUses(device).*Destroy)(device, handle, allocator);
}

VKAPI_ATTR void VKAPI_CALL destroySwapchainImages(VkDevice device, VkSwapchainKHR swapchain,
                                                  const VkAllocationCallbacks* allocator) {
    for (std::uint32_t index = 0; VkImage image = swapchainImage(deviceOf(device), swapchain, index);
         ++index) {
        forgetOwnership(deviceOf(device), bitsOf(image));
    }
    belowUses(device).vkDestroySwapchainKHR(device, swapchain, allocator);
}

} // namespace

std::string Use::description() const {
    return isBuffer() ? fmt::format("a buffer of {} bytes", width)
                      : fmt::format("an image of {}x{}", width, height);
}

Uses bufferUse(const void* owner, Access access, VkBuffer buffer, VkDeviceSize offset,
               std::optional<VkDeviceSize> size) {
    const std::optional<BufferObject> object = objectOf<BufferObject>(owner, buffer);
    if (!object || offset >= object->size) {
        return {};
    }
    return {{.access = access,
             .resource = bitsOf(buffer),
             .span = {offset, offset + std::min(size.value_or(VK_WHOLE_SIZE), object->size - offset)},
             .exact = size.has_value(),
             .exclusive = object->exclusive,
             .binding = object->binding,
             .width = object->size}};
}

Uses imageUse(const void* owner, Access access, VkImage image, const VkImageSubresourceRange& range) {
    const ImageObject object = objectOf<ImageObject>(owner, image).value_or(ImageObject{});
    const VkImageSubresourceRange part = object.resolve(range);
    Uses uses;
    for (std::uint64_t level = part.baseMipLevel; level < part.baseMipLevel + part.levelCount; ++level) {
        const std::uint64_t first = level * object.info.arrayLayers + part.baseArrayLayer;
        uses.push_back({.access = access,
                        .resource = bitsOf(image),
                        .span = {first, first + part.layerCount},
                        .exclusive = object.info.sharingMode == VK_SHARING_MODE_EXCLUSIVE,
                        .width = object.info.extent.width,
                        .height = object.info.extent.height});
    }
    return uses;
}

Uses viewUse(const void* owner, Access access, VkImageView view) {
    const ViewObject object = objectOf<ViewObject>(owner, view).value_or(ViewObject{});
    return imageUse(owner, access, object.image, object.range);
}

Recording& recordingOf(VkCommandBuffer commands) {
    Recording* recording = recall<Recording>(&deviceOf(commands), commands);
    return recording != nullptr ? *recording : remember<Recording>(&deviceOf(commands), commands);
}

void append(Uses& list, const Uses& more) {
    list.insert(list.end(), more.begin(), more.end());
}

Uses usesOf(const Device& device, VkCommandBuffer commands) {
    return Registry<Recording>::get().copyOf(&device, bitsOf(commands)).value_or(Recording{}).uses;
}

const Dispatch& belowUses(const void* handle) {
    return stackOf(handle).below(Stage::uses);
}

Hooks useHooks() {
    if (!hasSeveralFamilies() && !hasIncoherentMemory()) {
        return {};
    }
    return joined(joined(transferUseHooks(), shaderUseHooks()),
                  {
                      STEPS_HOOK(vkBeginCommandBuffer, beginRecording),
                      STEPS_HOOK(vkFreeCommandBuffers, forgetRecordings),
                      STEPS_HOOK(vkDestroyCommandPool, forgetPoolRecordings),
                      STEPS_HOOK(vkCmdExecuteCommands, noteSecondaries),
                      STEPS_HOOK(vkCmdPipelineBarrier, noteBarrier),
                      STEPS_HOOK(vkCmdPipelineBarrier2, noteBarrier2),
                      STEPS_HOOK(vkQueueSubmit, checkThenSubmit<&Dispatch::vkQueueSubmit>),
                      STEPS_HOOK(vkQueueSubmit2, checkThenSubmit<&Dispatch::vkQueueSubmit2>),
                      STEPS_HOOK(vkQueuePresentKHR, presentThenCheck),
                      STEPS_HOOK(vkDestroyBuffer, destroyResource<&Dispatch::vkDestroyBuffer>),
                      STEPS_HOOK(vkDestroyImage, destroyResource<&Dispatch::vkDestroyImage>),
                      STEPS_HOOK(vkDestroySwapchainKHR, destroySwapchainImages),
                  });
}

} // namespace steps::simulator
