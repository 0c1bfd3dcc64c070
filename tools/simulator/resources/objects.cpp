#include "resources/objects.hpp"

#include "display/swapchain.hpp"
#include "helpers.hpp"
#include "resources/attachments.hpp"
#include "settings.hpp"

namespace steps::simulator {
namespace {

struct SwapchainObject {
    VkImageCreateInfo imageInfo{};
    std::vector<VkImage> images;
};

struct PoolObject {
    std::uint32_t family = 0;
};

BufferObject describeObject(VkDevice, const VkBufferCreateInfo& info) {
    VkFlags64 usage = info.usage;
#ifdef VK_KHR_maintenance5
    if (const auto* wider = findInChain<VkBufferUsageFlags2CreateInfoKHR>(
            info.pNext, VK_STRUCTURE_TYPE_BUFFER_USAGE_FLAGS_2_CREATE_INFO_KHR)) {
        usage = wider->usage;
    }
#endif
    constexpr VkFlags64 notByShaders = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT |
                                       VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT |
                                       VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT | VK_BUFFER_USAGE_INDEX_BUFFER_BIT |
                                       VK_BUFFER_USAGE_VERTEX_BUFFER_BIT |
                                       VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT;
    return {.size = info.size,
            .exclusive = info.sharingMode == VK_SHARING_MODE_EXCLUSIVE,
            .shadersMayWrite = (usage & ~notByShaders) != 0};
}

ImageObject describeObject(VkDevice, const VkImageCreateInfo& info) {
    return {.info = info};
}

ViewObject describeObject(VkDevice device, const VkImageViewCreateInfo& info) {
    const ImageObject image = objectOf<ImageObject>(device, info.image).value_or(ImageObject{});
    return {.image = info.image, .range = image.resolve(info.subresourceRange)};
}

PoolObject describeObject(VkDevice, const VkCommandPoolCreateInfo& info) {
    return {.family = info.queueFamilyIndex};
}

SwapchainObject describeObject(VkDevice, const VkSwapchainCreateInfoKHR& info) {
    return {.imageInfo = imageInfoOf(info)};
}

const Dispatch& belowObjects(VkDevice device) {
    return stackOf(device).below(Stage::objects);
}

template <auto Create, typename Info, typename Handle>
VKAPI_ATTR VkResult VKAPI_CALL createAndRemember(VkDevice device, const Info* info,
                                                 const VkAllocationCallbacks* allocator, Handle* handle) {
    const VkResult result = (belowObjects(device).*Create)(device, info, allocator, handle);
    if (result == VK_SUCCESS) {
        remember(&deviceOf(device), *handle, describeObject(device, *info));
    }
    return result;
}

VKAPI_ATTR VkResult VKAPI_CALL rememberImages(VkDevice device, VkSwapchainKHR handle, std::uint32_t* count,
                                              VkImage* images) {
    const VkResult result = belowObjects(device).vkGetSwapchainImagesKHR(device, handle, count, images);
    SwapchainObject* swapchain = recall<SwapchainObject>(&deviceOf(device), handle);
    if (result >= 0 && images != nullptr && swapchain != nullptr) {
        for (auto index = static_cast<std::uint32_t>(swapchain->images.size()); index < *count; ++index) {
            swapchain->images.push_back(images[index]);
            remember(&deviceOf(device), images[index], ImageObject{.info = swapchain->imageInfo});
        }
    }
    return result;
}

VKAPI_ATTR void VKAPI_CALL forgetImages(VkDevice device, VkSwapchainKHR handle,
                                        const VkAllocationCallbacks* allocator) {
    if (const auto swapchain = forget<SwapchainObject>(&deviceOf(device), handle)) {
        for (VkImage image : swapchain->images) {
            forget<ImageObject>(&deviceOf(device), image);
        }
    }
    belowObjects(device).vkDestroySwapchainKHR(device, handle, allocator);
}

VKAPI_ATTR VkResult VKAPI_CALL rememberCommands(VkDevice device, const VkCommandBufferAllocateInfo* info,
                                                VkCommandBuffer* buffers) {
    const VkResult result = belowObjects(device).vkAllocateCommandBuffers(device, info, buffers);
    const PoolObject pool = objectOf<PoolObject>(device, info->commandPool).value_or(PoolObject{});
    for (std::uint32_t index = 0; result == VK_SUCCESS && index < info->commandBufferCount; ++index) {
        remember(&deviceOf(device), buffers[index],
                 CommandsObject{.pool = info->commandPool,
                                .family = pool.family,
                                .isSecondary = info->level == VK_COMMAND_BUFFER_LEVEL_SECONDARY});
    }
    return result;
}

VKAPI_ATTR void VKAPI_CALL forgetPool(VkDevice device, VkCommandPool pool,
                                      const VkAllocationCallbacks* allocator) {
    forget<PoolObject>(&deviceOf(device), pool);
    forgetCommandsAndDestroyPool<Stage::objects, CommandsObject>(device, pool, allocator);
}

} // namespace

VkImageSubresourceRange ImageObject::resolve(VkImageSubresourceRange range) const {
    range.levelCount =
        std::min(range.levelCount, info.mipLevels - std::min(range.baseMipLevel, info.mipLevels));
    range.layerCount =
        std::min(range.layerCount, info.arrayLayers - std::min(range.baseArrayLayer, info.arrayLayers));
    return range;
}

VkExtent3D ImageObject::extentOf(std::uint32_t level) const {
    const auto shrunk = [&](std::uint32_t size) { return std::max(1U, level < 32 ? size >> level : 0); };
    return {shrunk(info.extent.width), shrunk(info.extent.height), shrunk(info.extent.depth)};
}

VkImage swapchainImage(const Device& device, VkSwapchainKHR swapchain, std::uint32_t index) {
    const SwapchainObject* object = recall<SwapchainObject>(&device, swapchain);
    return object != nullptr && index < object->images.size() ? object->images[index] : VK_NULL_HANDLE;
}

VkImageAspectFlags aspectsOf(VkFormat format) {
    if (format < VK_FORMAT_D16_UNORM || format > VK_FORMAT_D32_SFLOAT_S8_UINT) {
        return VK_IMAGE_ASPECT_COLOR_BIT;
    }
    return (format != VK_FORMAT_S8_UINT ? VK_IMAGE_ASPECT_DEPTH_BIT : 0) |
           (format >= VK_FORMAT_S8_UINT ? VK_IMAGE_ASPECT_STENCIL_BIT : 0);
}

bool isCopiedByHost(const VkImageCreateInfo& image) {
    constexpr VkImageUsageFlags hostTransfer = 1U << 22; // Early headers lack it.
    return (image.usage & hostTransfer) != 0;
}

Hooks objectHooks() {
    if (profile().memory.types.empty() && !profile().poison && !profile().simulatesQueues() &&
        profile().gpu.limits.empty() && settings().inspectionFolder.empty()) {
        return {};
    }
    return joined(
        attachmentHooks(),
        {
            STEPS_HOOK(vkCreateBuffer, createAndRemember<&Dispatch::vkCreateBuffer>),
            STEPS_HOOK(vkCreateImage, createAndRemember<&Dispatch::vkCreateImage>),
            STEPS_HOOK(vkCreateImageView, createAndRemember<&Dispatch::vkCreateImageView>),
            STEPS_HOOK(vkCreateCommandPool, createAndRemember<&Dispatch::vkCreateCommandPool>),
            STEPS_HOOK(vkCreateSwapchainKHR, createAndRemember<&Dispatch::vkCreateSwapchainKHR>),
            STEPS_HOOK(vkGetSwapchainImagesKHR, rememberImages),
            STEPS_HOOK(vkAllocateCommandBuffers, rememberCommands),
            STEPS_FORGET_ON(vkDestroyBuffer, Stage::objects, BufferObject),
            STEPS_FORGET_ON(vkDestroyImage, Stage::objects, ImageObject),
            STEPS_FORGET_ON(vkDestroyImageView, Stage::objects, ViewObject),
            STEPS_HOOK(vkDestroySwapchainKHR, forgetImages),
            STEPS_HOOK(vkFreeCommandBuffers, (forgetAndFreeCommands<Stage::objects, CommandsObject>)),
            STEPS_HOOK(vkDestroyCommandPool, forgetPool),
        });
}

} // namespace steps::simulator
