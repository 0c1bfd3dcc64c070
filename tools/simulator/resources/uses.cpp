#include "resources/uses.hpp"

#include "gpu/chain.hpp"
#include "helpers.hpp"
#include "memory/coherence.hpp"
#include "queues/ownership.hpp"
#include "queues/scheduler.hpp"
#include "recorded/commands.hpp"
#include "recorded/names.hpp"
#include "report.hpp"
#include "resources/hazards.hpp"
#include "resources/host_copies.hpp"
#include "settings.hpp"

#include <fmt/format.h>

namespace steps::simulator {
namespace {

/// Under the number 0, a device has this where buffers and linear images keep their contents in any family.
struct LinearNeedsNoTransfer {};

bool needsTransfer(const void* owner, bool exclusive, bool linear) {
    return exclusive && (!linear || recall<LinearNeedsNoTransfer>(&deviceOf(owner), 0) == nullptr);
}

VKAPI_ATTR VkResult VKAPI_CALL beginRecording(VkCommandBuffer commands,
                                              const VkCommandBufferBeginInfo* info) {
    remember(&deviceOf(commands), commands,
             Recording{.pool = objectOf<CommandsObject>(commands, commands).value_or(CommandsObject{}).pool,
                       .hazards = newHazards(commands)});
    return belowUses(commands).vkBeginCommandBuffer(commands, info);
}

VKAPI_ATTR void VKAPI_CALL noteSecondaries(VkCommandBuffer commands, std::uint32_t count,
                                           const VkCommandBuffer* secondaries) {
    for (VkCommandBuffer secondary : std::span{secondaries, count}) {
        const Recording inner = objectOf<Recording>(commands, secondary).value_or(Recording{});
        noteUses(commands, inner.uses);
        for (const HostStep& step : inner.steps) {
            noteStep(commands, step);
        }
    }
    if (Hazards* hazards = hazardsOf(commands)) {
        hazards->forgetWrites();
    }
    belowUses(commands).vkCmdExecuteCommands(commands, count, secondaries);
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
                        use.description()),
            {.objects = {use.object()}, .suspects = {{use.command}}});
    }
}

VKAPI_ATTR VkResult VKAPI_CALL noteFeatures(VkPhysicalDevice gpu, const VkDeviceCreateInfo* info,
                                            const VkAllocationCallbacks* allocator, VkDevice* handle) {
    const VkResult result = belowUses(gpu).vkCreateDevice(gpu, info, allocator, handle);
    if (result == VK_SUCCESS) {
        if (hasFeature(*info, "maintenance9")) {
            remember<LinearNeedsNoTransfer>(&deviceOf(*handle), 0);
        }
        prepareHazards(deviceOf(*handle), *info);
    }
    return result;
}

/// A present reads its image, on the family that it is queued to.
VKAPI_ATTR VkResult VKAPI_CALL presentThenCheck(VkQueue queue, const VkPresentInfoKHR* info) {
    const Device& device = deviceOf(queue);
    const VkResult result = belowUses(queue).vkQueuePresentKHR(queue, info);
    for (std::uint32_t which = 0; hasSeveralFamilies() && which < info->swapchainCount; ++which) {
        VkImage image = swapchainImage(device, info->pSwapchains[which], info->pImageIndices[which]);
        for (Use& use : imageUse(queue, Access::read, image, {.levelCount = 1, .layerCount = 1})) {
            use.command = lastCallOf("vkQueuePresentKHR");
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
    forgetForHostCopies(deviceOf(device), bitsOf(handle));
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

std::string Use::object() const {
    return describeObject(isBuffer() ? VK_OBJECT_TYPE_BUFFER : VK_OBJECT_TYPE_IMAGE, resource);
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
             .exclusive = needsTransfer(owner, object->exclusive, true),
             .binding = object->binding,
             .width = object->size}};
}

Uses imageUse(const void* owner, Access access, VkImage image, const VkImageSubresourceRange& range) {
    const ImageObject object = objectOf<ImageObject>(owner, image).value_or(ImageObject{});
    const VkImageSubresourceRange part = object.resolve(range);
    Uses uses;
    for (std::uint64_t level = part.baseMipLevel; level < part.baseMipLevel + part.levelCount; ++level) {
        const std::uint64_t first = level * object.info.arrayLayers + part.baseArrayLayer;
        uses.push_back(
            {.access = access,
             .resource = bitsOf(image),
             .span = {first, first + part.layerCount},
             .exclusive = needsTransfer(owner, object.info.sharingMode == VK_SHARING_MODE_EXCLUSIVE,
                                        object.info.tiling == VK_IMAGE_TILING_LINEAR),
             .isCopiedByHost = isCopiedByHost(object.info),
             .binding = object.binding,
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

void noteUses(VkCommandBuffer commands, const Uses& uses) {
    Uses& all = recordingOf(commands).uses;
    for (const Use& use : uses) {
        all.emplace_back(use).command = use.command.name != nullptr ? use.command : currentCommand();
    }
}

void append(Uses& list, const Uses& more) {
    list.insert(list.end(), more.begin(), more.end());
}

void noteStep(VkCommandBuffer commands, const HostStep& step) {
    HostSteps& steps = recordingOf(commands).steps;
    const Command command = step.command.name != nullptr ? step.command : currentCommand();
    if (steps.empty() || !steps.back().doesTheSameAs(step) || steps.back().command.chain != command.chain) {
        steps.emplace_back(step).command = command;
    }
}

void noteStep(VkCommandBuffer commands, HostStep step, const Uses& uses) {
    for (const Use& use : uses) {
        if (cacheOf(deviceOf(commands), use.binding.memory) != nullptr) {
            step.memory = use.binding.memory;
            step.begin = use.binding.offset + (use.isBuffer() ? use.span.begin : 0);
            step.end = use.binding.offset + (use.isBuffer() ? use.span.end : use.binding.size);
            noteStep(commands, step);
        }
    }
}

void checkBatch(const Device& device, std::uint32_t family, std::span<const VkCommandBuffer> commands) {
    HostSteps steps;
    for (VkCommandBuffer buffer : commands) {
        const Recording recording =
            Registry<Recording>::get().copyOf(&device, bitsOf(buffer)).value_or(Recording{});
        for (const Use& use : recording.uses) {
            checkFlushed(device, use);
            followForHostCopies(device, use);
            if (hasSeveralFamilies()) {
                checkOwnership(device, family, use);
            }
        }
        steps.insert(steps.end(), recording.steps.begin(), recording.steps.end());
    }
    if (!commands.empty() && hasIncoherentMemory()) {
        prepareMemory(device, steps);
    }
}

const Dispatch& belowUses(const void* handle) {
    return stackOf(handle).below(Stage::uses);
}

bool followsUses() {
    return hasSeveralFamilies() || hasIncoherentMemory() || profile().lateWork;
}

Hooks useHooks() {
    if (!followsUses()) {
        return {};
    }
    return joined(joined(joined(barrierUseHooks(), transferUseHooks()),
                         joined(shaderUseHooks(), joined(hazardHooks(), hostCopyHooks()))),
                  {
                      STEPS_HOOK(vkBeginCommandBuffer, beginRecording),
                      STEPS_FORGET_WITH_COMMANDS(Stage::uses, Recording),
                      STEPS_HOOK(vkCmdExecuteCommands, noteSecondaries),
                      STEPS_HOOK(vkCreateDevice, noteFeatures),
                      STEPS_HOOK(vkQueuePresentKHR, presentThenCheck),
                      STEPS_HOOK(vkDestroyBuffer, destroyResource<&Dispatch::vkDestroyBuffer>),
                      STEPS_HOOK(vkDestroyImage, destroyResource<&Dispatch::vkDestroyImage>),
                      STEPS_HOOK(vkDestroySwapchainKHR, destroySwapchainImages),
                  });
}

} // namespace steps::simulator
