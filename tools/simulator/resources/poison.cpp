// Wherever the specification says that contents are undefined, they become magenta. A software driver leaves
// zeros or the old pixels there, which hides the mistake.
#include "resources/poison.hpp"

#include "helpers.hpp"
#include "resources/attachments.hpp"
#include "resources/objects.hpp"
#include "settings.hpp"

#include <cstring>

namespace steps::simulator {
namespace {

constexpr VkClearValue colorPoison{.color = {.float32 = {1, 0, 1, 1}}};
/// Neither near nor far, so that it shows under any depth test.
constexpr VkClearValue depthPoison{.depthStencil = {.depth = 0.37F, .stencil = 0xA5}};

VkClearValue poisonFor(VkImageAspectFlags aspects) {
    return aspects == VK_IMAGE_ASPECT_COLOR_BIT ? colorPoison : depthPoison;
}

const Dispatch& belowPoison(const void* handle) {
    return stackOf(handle).below(Stage::poison);
}

/// Compressed and planar images cannot be cleared, and a transient one cannot take the usage for it.
bool canClear(const VkImageCreateInfo& info) {
    return info.format != VK_FORMAT_UNDEFINED && info.format <= VK_FORMAT_D32_SFLOAT_S8_UINT &&
           (info.usage & VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT) == 0;
}

/// Leaves the image in `layout`, and orders the clear against all other work.
void poisonImage(VkCommandBuffer commands, VkImage image, VkImageSubresourceRange range,
                 VkImageLayout layout) {
    const std::optional<ImageObject> object = objectOf<ImageObject>(commands, image);
    if (!object || !canClear(object->info)) {
        return;
    }
    const Dispatch& vk = belowPoison(commands);
    constexpr VkImageLayout cleared = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
    recordFullBarrier(vk, commands, image, range, VK_IMAGE_LAYOUT_UNDEFINED, cleared);
    if (range.aspectMask == VK_IMAGE_ASPECT_COLOR_BIT) {
        vk.vkCmdClearColorImage(commands, image, cleared, &colorPoison.color, 1, &range);
    } else {
        vk.vkCmdClearDepthStencilImage(commands, image, cleared, &depthPoison.depthStencil, 1, &range);
    }
    recordFullBarrier(vk, commands, image, range, cleared, layout);
}

VKAPI_ATTR VkResult VKAPI_CALL allocatePoisoned(VkDevice device, const VkMemoryAllocateInfo* info,
                                                const VkAllocationCallbacks* allocator,
                                                VkDeviceMemory* memory) {
    const Dispatch& vk = belowPoison(device);
    const VkResult result = vk.vkAllocateMemory(device, info, allocator, memory);
    VkPhysicalDeviceMemoryProperties properties{};
    belowPoison(deviceOf(device).gpu).vkGetPhysicalDeviceMemoryProperties(deviceOf(device).gpu, &properties);
    const bool imported =
        findInChain<void>(info->pNext, VK_STRUCTURE_TYPE_IMPORT_MEMORY_HOST_POINTER_INFO_EXT) != nullptr ||
        findInChain<void>(info->pNext, VK_STRUCTURE_TYPE_IMPORT_MEMORY_FD_INFO_KHR) != nullptr;
    void* bytes = nullptr;
    if (result == VK_SUCCESS && !imported &&
        (properties.memoryTypes[info->memoryTypeIndex].propertyFlags &
         VK_MEMORY_PROPERTY_HOST_COHERENT_BIT) != 0 &&
        vk.vkMapMemory(device, *memory, 0, VK_WHOLE_SIZE, 0, &bytes) == VK_SUCCESS) {
        fillWithPoison({static_cast<std::byte*>(bytes), static_cast<std::size_t>(info->allocationSize)});
        vk.vkUnmapMemory(device, *memory);
    }
    return result;
}

VKAPI_ATTR VkResult VKAPI_CALL createClearable(VkDevice device, const VkImageCreateInfo* info,
                                               const VkAllocationCallbacks* allocator, VkImage* image) {
    VkImageCreateInfo clearable = *info;
    clearable.usage |= canClear(*info) ? VK_IMAGE_USAGE_TRANSFER_DST_BIT : 0;
    return belowPoison(device).vkCreateImage(device, &clearable, allocator, image);
}

VKAPI_ATTR VkResult VKAPI_CALL createClearableSwapchain(VkDevice device, const VkSwapchainCreateInfoKHR* info,
                                                        const VkAllocationCallbacks* allocator,
                                                        VkSwapchainKHR* swapchain) {
    VkSwapchainCreateInfoKHR clearable = *info;
    clearable.imageUsage |= VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    return belowPoison(device).vkCreateSwapchainKHR(device, &clearable, allocator, swapchain);
}

template <typename Barrier>
void poisonDiscarded(VkCommandBuffer commands, std::span<const Barrier> barriers) {
    for (const Barrier& barrier : barriers) {
        // Under synchronization2, equal layouts mean no transition at all.
        if (barrier.oldLayout == VK_IMAGE_LAYOUT_UNDEFINED && barrier.newLayout != barrier.oldLayout) {
            poisonImage(commands, barrier.image, barrier.subresourceRange, barrier.newLayout);
        }
    }
}

VKAPI_ATTR void VKAPI_CALL barrierThenPoison(VkCommandBuffer commands, VkPipelineStageFlags from,
                                             VkPipelineStageFlags to, VkDependencyFlags flags,
                                             std::uint32_t memoryCount, const VkMemoryBarrier* memory,
                                             std::uint32_t bufferCount, const VkBufferMemoryBarrier* buffers,
                                             std::uint32_t imageCount, const VkImageMemoryBarrier* images) {
    belowPoison(commands).vkCmdPipelineBarrier(commands, from, to, flags, memoryCount, memory, bufferCount,
                                               buffers, imageCount, images);
    poisonDiscarded(commands, std::span{images, imageCount});
}

VKAPI_ATTR void VKAPI_CALL barrier2ThenPoison(VkCommandBuffer commands, const VkDependencyInfo* info) {
    belowPoison(commands).vkCmdPipelineBarrier2(commands, info);
    poisonDiscarded(commands, std::span{info->pImageMemoryBarriers, info->imageMemoryBarrierCount});
}

#ifdef VK_EXT_host_image_copy
/// The pattern goes into the image's memory as it is, so it suits any format of colors.
void poisonOnHost(VkDevice device, VkImage image, const ImageObject& object, const VkImageSubresource& part,
                  VkImageLayout layout) {
    const Dispatch& vk = belowPoison(device);
    VkSubresourceHostMemcpySizeEXT bytes{.sType = VK_STRUCTURE_TYPE_SUBRESOURCE_HOST_MEMCPY_SIZE_EXT};
    VkSubresourceLayout2EXT answer{.sType = VK_STRUCTURE_TYPE_SUBRESOURCE_LAYOUT_2_EXT, .pNext = &bytes};
    const VkImageSubresource2EXT question{.sType = VK_STRUCTURE_TYPE_IMAGE_SUBRESOURCE_2_EXT,
                                          .imageSubresource = part};
    vk.vkGetImageSubresourceLayout2EXT(device, image, &question, &answer);
    if (bytes.size == 0) {
        return;
    }
    std::vector<std::byte> poison(static_cast<std::size_t>(bytes.size));
    fillWithPoison(poison);
    const VkMemoryToImageCopyEXT region{
        .sType = VK_STRUCTURE_TYPE_MEMORY_TO_IMAGE_COPY_EXT,
        .pHostPointer = poison.data(),
        .imageSubresource = {part.aspectMask, part.mipLevel, part.arrayLayer, 1},
        .imageExtent = object.extentOf(part.mipLevel)};
    const VkCopyMemoryToImageInfoEXT copy{.sType = VK_STRUCTURE_TYPE_COPY_MEMORY_TO_IMAGE_INFO_EXT,
                                          .flags = VK_HOST_IMAGE_COPY_MEMCPY_EXT,
                                          .dstImage = image,
                                          .dstImageLayout = layout,
                                          .regionCount = 1,
                                          .pRegions = &region};
    vk.vkCopyMemoryToImageEXT(device, &copy);
}

VKAPI_ATTR VkResult VKAPI_CALL transitionThenPoison(VkDevice device, std::uint32_t count,
                                                    const VkHostImageLayoutTransitionInfoEXT* infos) {
    const VkResult result = belowPoison(device).vkTransitionImageLayoutEXT(device, count, infos);
    for (const VkHostImageLayoutTransitionInfoEXT& info : std::span{infos, count}) {
        const ImageObject object = objectOf<ImageObject>(device, info.image).value_or(ImageObject{});
        const VkImageSubresourceRange range = object.resolve(info.subresourceRange);
        if (result != VK_SUCCESS || info.oldLayout != VK_IMAGE_LAYOUT_UNDEFINED ||
            range.aspectMask != VK_IMAGE_ASPECT_COLOR_BIT ||
            object.info.format > VK_FORMAT_ASTC_12x12_SRGB_BLOCK || !isCopiedByHost(object.info)) {
            continue;
        }
        for (std::uint32_t index = 0; index < range.levelCount * range.layerCount; ++index) {
            poisonOnHost(device, info.image, object,
                         {range.aspectMask, range.baseMipLevel + index / range.layerCount,
                          range.baseArrayLayer + index % range.layerCount},
                         info.newLayout);
        }
    }
    return result;
}
#endif

void clearIfUndefined(VkAttachmentLoadOp& load) {
    load = load == VK_ATTACHMENT_LOAD_OP_DONT_CARE ? VK_ATTACHMENT_LOAD_OP_CLEAR : load;
}

template <auto Create, typename Info>
VKAPI_ATTR VkResult VKAPI_CALL createClearingPass(VkDevice device, const Info* info,
                                                  const VkAllocationCallbacks* allocator,
                                                  VkRenderPass* handle) {
    std::vector attachments(info->pAttachments, info->pAttachments + info->attachmentCount);
    for (auto& attachment : attachments) {
        clearIfUndefined(attachment.loadOp);
        clearIfUndefined(attachment.stencilLoadOp);
    }
    Info clearing = *info;
    clearing.pAttachments = attachments.data();
    return (belowPoison(device).*Create)(device, &clearing, allocator, handle);
}

template <auto Begin, typename Contents>
VKAPI_ATTR void VKAPI_CALL beginClearingPass(VkCommandBuffer commands, const VkRenderPassBeginInfo* info,
                                             Contents contents) {
    const Pass& pass = remember(&deviceOf(commands), commands, passOf(commands, *info));
    std::vector<VkClearValue> values(pass.attachments.size());
    for (std::size_t index = 0; index < values.size(); ++index) {
        const VkImageAspectFlags undefined = pass.attachments[index].undefinedBefore;
        VkClearValue& value = values[index];
        value = info->pClearValues != nullptr && index < info->clearValueCount ? info->pClearValues[index]
                                                                               : VkClearValue{};
        if (undefined == VK_IMAGE_ASPECT_COLOR_BIT) {
            value = colorPoison;
        }
        if ((undefined & VK_IMAGE_ASPECT_DEPTH_BIT) != 0) {
            value.depthStencil.depth = depthPoison.depthStencil.depth;
        }
        if ((undefined & VK_IMAGE_ASPECT_STENCIL_BIT) != 0) {
            value.depthStencil.stencil = depthPoison.depthStencil.stencil;
        }
    }
    VkRenderPassBeginInfo clearing = *info;
    clearing.clearValueCount = static_cast<std::uint32_t>(values.size());
    clearing.pClearValues = values.data();
    (belowPoison(commands).*Begin)(commands, &clearing, contents);
}

VKAPI_ATTR void VKAPI_CALL beginClearingRendering(VkCommandBuffer commands, const VkRenderingInfo* info) {
    remember(&deviceOf(commands), commands, passOf(commands, *info));
    std::vector<VkRenderingAttachmentInfo> copies;
    copies.reserve(info->colorAttachmentCount + 2);
    const auto copy = [&](const VkRenderingAttachmentInfo* given, VkImageAspectFlags aspect) {
        if (given == nullptr) {
            return given;
        }
        VkRenderingAttachmentInfo& attachment = copies.emplace_back(*given);
        clearIfUndefined(attachment.loadOp);
        attachment.clearValue = attachment.loadOp != given->loadOp ? poisonFor(aspect) : given->clearValue;
        return static_cast<const VkRenderingAttachmentInfo*>(&attachment);
    };
    VkRenderingInfo clearing = *info;
    for (const VkRenderingAttachmentInfo& color :
         std::span{info->pColorAttachments, info->colorAttachmentCount}) {
        copy(&color, VK_IMAGE_ASPECT_COLOR_BIT);
    }
    clearing.pColorAttachments = copies.data();
    clearing.pDepthAttachment = copy(info->pDepthAttachment, VK_IMAGE_ASPECT_DEPTH_BIT);
    clearing.pStencilAttachment = copy(info->pStencilAttachment, VK_IMAGE_ASPECT_STENCIL_BIT);
    belowPoison(commands).vkCmdBeginRendering(commands, &clearing);
}

/// A clear takes whole levels, so it is made only where the pass gave up all of one.
void poisonUnstored(VkCommandBuffer commands, const Pass& pass, const Attachment& attachment) {
    const std::optional<ViewObject> view = objectOf<ViewObject>(commands, attachment.view);
    const std::optional<ImageObject> image =
        view ? objectOf<ImageObject>(commands, view->image) : std::nullopt;
    if (!image || attachment.undefinedAfter != aspectsOf(image->info.format) || pass.layers == 0) {
        return;
    }
    VkImageSubresourceRange range = view->range;
    const VkExtent3D extent = image->info.extent;
    if (extent.depth == 1 && pass.area.extent.width >= std::max(1U, extent.width >> range.baseMipLevel) &&
        pass.area.extent.height >= std::max(1U, extent.height >> range.baseMipLevel)) {
        range.aspectMask = attachment.undefinedAfter;
        range.levelCount = 1;
        range.layerCount = std::min(range.layerCount, pass.layers);
        poisonImage(commands, view->image, range, attachment.layoutAfter);
    }
}

template <auto End, typename... Rest>
VKAPI_ATTR void VKAPI_CALL endThenPoison(VkCommandBuffer commands, Rest... rest) {
    (belowPoison(commands).*End)(commands, rest...);
    if (const std::unique_ptr<Pass> pass = forget<Pass>(&deviceOf(commands), commands)) {
        for (const Attachment& attachment : pass->attachments) {
            poisonUnstored(commands, *pass, attachment);
        }
    }
}

} // namespace

void fillWithPoison(std::span<std::byte> bytes) {
    constexpr std::array<std::uint8_t, 4> pattern{0xFF, 0x00, 0xFF, 0xFF};
    std::size_t filled = std::min(pattern.size(), bytes.size());
    std::memcpy(bytes.data(), pattern.data(), filled);
    for (; filled < bytes.size(); filled *= 2) {
        std::memcpy(bytes.data() + filled, bytes.data(), std::min(filled, bytes.size() - filled));
    }
}

Hooks poisonHooks() {
    if (!profile().poison) {
        return {};
    }
    return {
        STEPS_HOOK(vkAllocateMemory, allocatePoisoned),
        STEPS_HOOK(vkCreateImage, createClearable),
        STEPS_HOOK(vkCreateSwapchainKHR, createClearableSwapchain),
        STEPS_HOOK(vkCmdPipelineBarrier, barrierThenPoison),
        STEPS_HOOK(vkCmdPipelineBarrier2, barrier2ThenPoison),
#ifdef VK_EXT_host_image_copy
        STEPS_HOOK(vkTransitionImageLayoutEXT, transitionThenPoison),
#endif
        STEPS_HOOK(vkCreateRenderPass, createClearingPass<&Dispatch::vkCreateRenderPass>),
        STEPS_HOOK(vkCreateRenderPass2, createClearingPass<&Dispatch::vkCreateRenderPass2>),
        STEPS_HOOK(vkCmdBeginRenderPass, beginClearingPass<&Dispatch::vkCmdBeginRenderPass>),
        STEPS_HOOK(vkCmdBeginRenderPass2, beginClearingPass<&Dispatch::vkCmdBeginRenderPass2>),
        STEPS_HOOK(vkCmdBeginRendering, beginClearingRendering),
        STEPS_HOOK(vkCmdEndRenderPass, endThenPoison<&Dispatch::vkCmdEndRenderPass>),
        STEPS_HOOK(vkCmdEndRenderPass2, endThenPoison<&Dispatch::vkCmdEndRenderPass2>),
        STEPS_HOOK(vkCmdEndRendering, endThenPoison<&Dispatch::vkCmdEndRendering>),
    };
}

} // namespace steps::simulator
