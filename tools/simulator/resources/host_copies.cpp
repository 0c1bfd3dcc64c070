#include "resources/host_copies.hpp"

#include "queues/ownership.hpp"
#include "queues/scheduler.hpp"
#include "report.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace steps::simulator {
namespace {

/// A device has one, under the number 0: the writes to such images since the last barrier to the host.
struct UnseenByHost {
    Uses writes;
};
std::mutex unseenMutex;

template <typename Change>
void withUnseenWrites(const Device& device, const Change& change) {
    const std::lock_guard lock{unseenMutex};
    UnseenByHost* unseen = recall<UnseenByHost>(&device, 0);
    change((unseen != nullptr ? *unseen : remember<UnseenByHost>(&device, 0)).writes);
}

#ifdef VK_EXT_host_image_copy
void checkFinished(const Device& device, const Use& onHost) {
    for (VkCommandBuffer commands : schedulerOf(device)->unfinishedCommands()) {
        for (const Use& use : objectOf<Recording>(device.handle, commands).value_or(Recording{}).uses) {
            if (use.overlaps(onHost) && (onHost.access != Access::read || use.access == Access::write)) {
                reportFinding("host-copy",
                              fmt::format("The host {} {}, which submitted work {}. Nothing has waited for "
                                          "that work.",
                                          onHost.access == Access::read ? "reads" : "changes",
                                          use.description(), use.access == Access::write ? "writes" : "uses"),
                              {.objects = {use.object()}, .suspects = {{use.command, Role::earlier}}});
            }
        }
    }
}

void checkBarrierToHost(const Device& device, const Use& read) {
    withUnseenWrites(device, [&](const Uses& writes) {
        for (const Use& write : writes) {
            if (write.overlaps(read)) {
                reportFinding("host-copy",
                              fmt::format("The host reads {}, which the GPU has written. No barrier to "
                                          "the host has followed that write.",
                                          write.description()),
                              {.objects = {write.object()}, .suspects = {{write.command, Role::earlier}}});
            }
        }
    });
}

/// The GPU may be at work on another part of a level, so only a copy of all of it is held against that work.
void useOnHost(VkDevice handle, const Uses& uses, bool isWhole) {
    const Device& device = deviceOf(handle);
    for (Use use : uses) {
        if (isWhole) {
            checkFinished(device, use);
        }
        if (use.access == Access::read) {
            checkBarrierToHost(device, use);
        } else {
            // What the host leaves belongs to no queue family.
            use.access = Access::discard;
            checkOwnership(device, 0, use);
            followForHostCopies(device, use);
        }
    }
}

void copyOnHost(VkDevice device, Access access, VkImage image, const VkImageSubresourceLayers& part,
                VkExtent3D extent) {
    const VkExtent3D whole =
        objectOf<ImageObject>(device, image).value_or(ImageObject{}).extentOf(part.mipLevel);
    useOnHost(device,
              imageUse(device, access, image,
                       {part.aspectMask, part.mipLevel, 1, part.baseArrayLayer, part.layerCount}),
              extent.width >= whole.width && extent.height >= whole.height && extent.depth >= whole.depth);
}

template <auto Copy, typename Info>
VKAPI_ATTR VkResult VKAPI_CALL checkThenCopy(VkDevice device, const Info* info) {
    for (const auto& region : std::span{info->pRegions, info->regionCount}) {
        if constexpr (requires { region.srcSubresource; }) {
            copyOnHost(device, Access::read, info->srcImage, region.srcSubresource, region.extent);
            copyOnHost(device, Access::write, info->dstImage, region.dstSubresource, region.extent);
        } else if constexpr (requires { info->srcImage; }) {
            copyOnHost(device, Access::read, info->srcImage, region.imageSubresource, region.imageExtent);
        } else {
            copyOnHost(device, Access::write, info->dstImage, region.imageSubresource, region.imageExtent);
        }
    }
    return (belowUses(device).*Copy)(device, info);
}

/// One that keeps the contents has to read them.
VKAPI_ATTR VkResult VKAPI_CALL checkThenTransition(VkDevice device, std::uint32_t count,
                                                   const VkHostImageLayoutTransitionInfoEXT* infos) {
    for (const VkHostImageLayoutTransitionInfoEXT& info : std::span{infos, count}) {
        if (info.oldLayout == info.newLayout) {
            continue;
        }
        if (info.oldLayout != VK_IMAGE_LAYOUT_UNDEFINED) {
            useOnHost(device, imageUse(device, Access::read, info.image, info.subresourceRange), false);
        }
        useOnHost(device, imageUse(device, Access::write, info.image, info.subresourceRange), true);
    }
    return belowUses(device).vkTransitionImageLayoutEXT(device, count, infos);
}
#endif

} // namespace

void followForHostCopies(const Device& device, const Use& use) {
    const bool replaces =
        use.isCopiedByHost && (use.access == Access::write || use.access == Access::discard);
    if (!replaces && use.access != Access::toHost) {
        return;
    }
    withUnseenWrites(device, [&](Uses& writes) {
        std::erase_if(writes, [&](const Use& write) { return !replaces || write.overlaps(use); });
        if (use.access == Access::write) {
            writes.push_back(use);
        }
    });
}

void forgetForHostCopies(const Device& device, std::uint64_t resource) {
    withUnseenWrites(device, [&](Uses& writes) {
        std::erase_if(writes, [&](const Use& write) { return write.resource == resource; });
    });
}

Hooks hostCopyHooks() {
    return {
#ifdef VK_EXT_host_image_copy
        STEPS_HOOK(vkCopyMemoryToImageEXT, checkThenCopy<&Dispatch::vkCopyMemoryToImageEXT>),
        STEPS_HOOK(vkCopyImageToMemoryEXT, checkThenCopy<&Dispatch::vkCopyImageToMemoryEXT>),
        STEPS_HOOK(vkCopyImageToImageEXT, checkThenCopy<&Dispatch::vkCopyImageToImageEXT>),
        STEPS_HOOK(vkTransitionImageLayoutEXT, checkThenTransition),
#endif
    };
}

} // namespace steps::simulator
