#include "display/mirror.hpp"

#include "display/surface.hpp"
#include "gpu/decoy.hpp"
#include "helpers.hpp"
#include "queues/families.hpp"

#include <utility>

namespace steps::simulator {
namespace {

bool isSrgb(VkFormat format) {
    return format == VK_FORMAT_B8G8R8A8_SRGB || format == VK_FORMAT_R8G8B8A8_SRGB ||
           format == VK_FORMAT_A8B8G8R8_SRGB_PACK32;
}

} // namespace

Mirror::Mirror(const Device& device, const VkSwapchainCreateInfoKHR& info)
    : device_{device}, vk_{device.calls.driver()}, surface_{info.surface}, format_{info.imageFormat},
      extent_{info.imageExtent} {}

Mirror::~Mirror() {
    vk_.vkDestroySwapchainKHR(device_.handle, swapchain_, nullptr);
    vk_.vkDestroyCommandPool(device_.handle, pool_, nullptr);
    vk_.vkDestroyFence(device_.handle, acquired_, nullptr);
}

void Mirror::createSwapchain() {
    const Dispatch& instance = device_.instance->calls.driver();
    VkPhysicalDevice gpu = realGpu(device_.gpu);
    VkSurfaceCapabilitiesKHR capabilities{};
    check(instance.vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu, surface_, &capabilities));
    const auto formats =
        listOf<VkSurfaceFormatKHR>(instance.vkGetPhysicalDeviceSurfaceFormatsKHR, gpu, surface_);
    // A blit keeps the stored values only between two formats that are both sRGB, or both not.
    const auto format = std::ranges::find(formats, isSrgb(format_),
                                          [](const auto& offered) { return isSrgb(offered.format); });
    shownExtent_ = capabilities.currentExtent.width == undecided ? extent_ : capabilities.currentExtent;
    if (format == formats.end() || shownExtent_.width == 0 || shownExtent_.height == 0) {
        throw Failure{VK_ERROR_INITIALIZATION_FAILED};
    }
    const VkSwapchainCreateInfoKHR info{
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .surface = surface_,
        .minImageCount = capabilities.minImageCount,
        .imageFormat = format->format,
        .imageColorSpace = format->colorSpace,
        .imageExtent = shownExtent_,
        .imageArrayLayers = 1,
        .imageUsage = VK_IMAGE_USAGE_TRANSFER_DST_BIT,
        .preTransform = capabilities.currentTransform,
        .compositeAlpha = static_cast<VkCompositeAlphaFlagBitsKHR>(
            capabilities.supportedCompositeAlpha & (0 - capabilities.supportedCompositeAlpha)),
        .presentMode = VK_PRESENT_MODE_FIFO_KHR,
    };
    VkSwapchainKHR created{};
    check(vk_.vkCreateSwapchainKHR(device_.handle, &info, nullptr, &created));
    swapchain_ = created;
}

void Mirror::record(VkImage from, VkImage to) {
    if (commands_ == VK_NULL_HANDLE) {
        const VkCommandPoolCreateInfo poolInfo{.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                               .queueFamilyIndex = realFamily(device_.gpu)};
        check(vk_.vkCreateCommandPool(device_.handle, &poolInfo, nullptr, &pool_));
        const VkCommandBufferAllocateInfo info{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                               .commandPool = pool_,
                                               .commandBufferCount = 1};
        check(vk_.vkAllocateCommandBuffers(device_.handle, &info, &commands_));
        check(device_.adopt(device_.handle, commands_));
    }
    check(vk_.vkResetCommandPool(device_.handle, pool_, 0));
    const VkCommandBufferBeginInfo begin{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    check(vk_.vkBeginCommandBuffer(commands_, &begin));

    constexpr VkImageSubresourceRange whole{
        .aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, .levelCount = 1, .layerCount = 1};
    constexpr VkImageSubresourceLayers layer{.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, .layerCount = 1};
    constexpr VkImageLayout shown = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR;
    constexpr VkImageLayout read = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL;
    constexpr VkImageLayout written = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
    const auto corner = [](VkExtent2D size) {
        return VkOffset3D{static_cast<std::int32_t>(size.width), static_cast<std::int32_t>(size.height), 1};
    };
    const VkImageBlit blit{layer, {{}, corner(extent_)}, layer, {{}, corner(shownExtent_)}};
    recordFullBarrier(vk_, commands_, from, whole, shown, read);
    recordFullBarrier(vk_, commands_, to, whole, VK_IMAGE_LAYOUT_UNDEFINED, written);
    vk_.vkCmdBlitImage(commands_, from, read, to, written, 1, &blit, VK_FILTER_NEAREST);
    recordFullBarrier(vk_, commands_, from, whole, read, shown);
    recordFullBarrier(vk_, commands_, to, whole, written, shown);
    check(vk_.vkEndCommandBuffer(commands_));
}

void Mirror::show(VkQueue queue, VkImage image) {
    try {
        if (acquired_ == VK_NULL_HANDLE) {
            acquired_ = createSignaledFence(device_);
        }
        if (swapchain_ == VK_NULL_HANDLE) {
            createSwapchain();
        }
        std::uint32_t index = 0;
        check(vk_.vkResetFences(device_.handle, 1, &acquired_));
        check(vk_.vkAcquireNextImageKHR(device_.handle, swapchain_, UINT64_MAX, {}, acquired_, &index));
        check(vk_.vkWaitForFences(device_.handle, 1, &acquired_, VK_TRUE, UINT64_MAX));
        record(image, listOf<VkImage>(vk_.vkGetSwapchainImagesKHR, device_.handle, swapchain_).at(index));

        const VkSubmitInfo work{
            .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &commands_};
        check(vk_.vkQueueSubmit(queue, 1, &work, {}));
        check(vk_.vkQueueWaitIdle(queue));
        const VkPresentInfoKHR present{.sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
                                       .swapchainCount = 1,
                                       .pSwapchains = &swapchain_,
                                       .pImageIndices = &index};
        check(worseOf(vk_.vkQueuePresentKHR(queue, &present), vk_.vkQueueWaitIdle(queue)));
    } catch (const Failure&) {
        vk_.vkDestroySwapchainKHR(device_.handle, std::exchange(swapchain_, {}), nullptr);
    }
}

} // namespace steps::simulator
