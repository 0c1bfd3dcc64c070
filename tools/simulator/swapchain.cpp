#include "swapchain.hpp"

#include "helpers.hpp"

namespace steps::simulator {

HeadlessSwapchain::~HeadlessSwapchain() {
    const Dispatch& vk = device_.calls.own();
    for (const Image& image : images_) {
        if (image.presented != VK_NULL_HANDLE && !image.acquired) {
            vk.vkWaitForFences(device_.handle, 1, &image.presented, VK_TRUE, UINT64_MAX);
        }
        vk.vkDestroyFence(device_.handle, image.presented, nullptr);
        vk.vkDestroyImage(device_.handle, image.handle, nullptr);
        vk.vkFreeMemory(device_.handle, image.memory, nullptr);
    }
}

VkResult HeadlessSwapchain::createImages(const VkSwapchainCreateInfoKHR& info) {
    VkImageCreateInfo imageInfo{
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = info.imageFormat,
        .extent = {info.imageExtent.width, info.imageExtent.height, 1},
        .mipLevels = 1,
        .arrayLayers = info.imageArrayLayers,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .tiling = VK_IMAGE_TILING_OPTIMAL,
        .usage = info.imageUsage,
        .sharingMode = info.imageSharingMode,
        .queueFamilyIndexCount = info.queueFamilyIndexCount,
        .pQueueFamilyIndices = info.pQueueFamilyIndices,
    };
    if ((info.flags & VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR) != 0) {
        imageInfo.flags = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT | VK_IMAGE_CREATE_EXTENDED_USAGE_BIT;
    }
    const Dispatch& vk = device_.calls.own();
    surface_ = info.surface;
    try {
        for (std::uint32_t index = 0; index < info.minImageCount; ++index) {
            Image& image = images_.emplace_back();
            VkImage created{};
            check(vk.vkCreateImage(device_.handle, &imageInfo, nullptr, &created));
            image.handle = created;
            VkMemoryRequirements requirements{};
            vk.vkGetImageMemoryRequirements(device_.handle, image.handle, &requirements);
            image.memory = allocate(device_, requirements, 0, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
            check(vk.vkBindImageMemory(device_.handle, image.handle, image.memory, 0));
            image.presented = createSignaledFence(device_);
            free_.push_back(index);
        }
    } catch (const Failure& failure) {
        return failure.result;
    }
    return VK_SUCCESS;
}

std::vector<VkImage> HeadlessSwapchain::images() const {
    std::vector<VkImage> handles;
    handles.reserve(images_.size());
    for (const Image& image : images_) {
        handles.push_back(image.handle);
    }
    return handles;
}

VkResult HeadlessSwapchain::acquire(std::uint64_t timeout, VkSemaphore semaphore, VkFence fence,
                                    std::uint32_t* index) {
    if (retired_) {
        return VK_ERROR_OUT_OF_DATE_KHR;
    }
    if (free_.empty() && timeout == UINT64_MAX) {
        complain("the program holds every swapchain image and waits forever for another. Present one first.");
        return VK_ERROR_SURFACE_LOST_KHR;
    }
    // No other thread may use the swapchain during this call, so waiting could not bring an image back.
    VkResult result = free_.empty() ? VK_TIMEOUT
                                    : device_.calls.own().vkWaitForFences(device_.handle, 1,
                                                                          &images_[free_.front()].presented,
                                                                          VK_TRUE, timeout);
    if (result == VK_SUCCESS) {
        result = submit(device_, device_.queues.front().handle, {.signal = semaphore, .fence = fence});
    }
    if (result != VK_SUCCESS) {
        return result == VK_TIMEOUT && timeout == 0 ? VK_NOT_READY : result;
    }
    *index = free_.front();
    free_.erase(free_.begin());
    images_[*index].acquired = true;
    return VK_SUCCESS;
}

VkResult HeadlessSwapchain::present(VkQueue queue, std::uint32_t index) {
    if (index >= images_.size() || !images_[index].acquired) {
        complain("image " + std::to_string(index) + " was presented without being acquired.");
        return VK_ERROR_SURFACE_LOST_KHR;
    }
    VkFence& presented = images_[index].presented;
    VkResult result = device_.calls.own().vkResetFences(device_.handle, 1, &presented);
    if (result == VK_SUCCESS) {
        result = submit(device_, queue, {.fence = presented});
    }
    if (result == VK_SUCCESS) {
        release(index);
    }
    return result;
}

void HeadlessSwapchain::release(std::uint32_t index) {
    if (index < images_.size() && images_[index].acquired) {
        images_[index].acquired = false;
        free_.push_back(index);
    }
}

} // namespace steps::simulator
