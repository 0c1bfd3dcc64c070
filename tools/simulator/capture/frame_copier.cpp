#include "capture/frame_copier.hpp"

#include "helpers.hpp"
#include "queues/scheduler.hpp"

namespace steps::simulator {

FrameCopier::~FrameCopier() {
    const Dispatch& vk = device_.calls.own();
    waitForCopies();
    for (const Image& image : images_) {
        vk.vkDestroyFence(device_.handle, image.done, nullptr);
        vk.vkDestroySemaphore(device_.handle, image.copied, nullptr);
    }
    for (const Buffer& buffer : buffers_) {
        vk.vkDestroyBuffer(device_.handle, buffer.handle, nullptr);
        vk.vkFreeMemory(device_.handle, buffer.memory, nullptr);
    }
    vk.vkDestroyCommandPool(device_.handle, pool_, nullptr);
}

void FrameCopier::createResources() {
    const Dispatch& vk = device_.calls.own();
    const PFN_vkGetSwapchainImagesKHR getImages = device_.calls.below(Stage::faults).vkGetSwapchainImagesKHR;
    std::uint32_t count = 0;
    check(getImages(device_.handle, swapchain_, &count, nullptr));
    std::vector<VkImage> handles(count);
    check(getImages(device_.handle, swapchain_, &count, handles.data()));
    for (VkImage handle : handles) {
        images_.push_back({.handle = handle, .done = createSignaledFence(device_)});
        const VkSemaphoreCreateInfo info{.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
        check(vk.vkCreateSemaphore(device_.handle, &info, nullptr, &images_.back().copied));
    }
    for (Buffer& buffer : buffers_) {
        const VkBufferCreateInfo info{.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                                      .size = byteCount(),
                                      .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT};
        check(vk.vkCreateBuffer(device_.handle, &info, nullptr, &buffer.handle));
        VkMemoryRequirements requirements{};
        vk.vkGetBufferMemoryRequirements(device_.handle, buffer.handle, &requirements);
        buffer.memory = allocate(device_, requirements,
                                 VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT,
                                 VK_MEMORY_PROPERTY_HOST_CACHED_BIT);
        check(vk.vkBindBufferMemory(device_.handle, buffer.handle, buffer.memory, 0));
        check(vk.vkMapMemory(device_.handle, buffer.memory, 0, VK_WHOLE_SIZE, 0, &buffer.bytes));
    }
}

/// Command buffers belong to one queue family, which only the first present reveals.
void FrameCopier::moveTo(VkQueue queue) {
    const Dispatch& vk = device_.calls.own();
    waitForCopies();
    vk.vkDestroyCommandPool(device_.handle, pool_, nullptr);
    pool_ = VK_NULL_HANDLE;
    VkCommandPoolCreateInfo poolInfo{.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                     .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT};
    poolInfo.queueFamilyIndex = familyOf(queue);
    check(vk.vkCreateCommandPool(device_.handle, &poolInfo, nullptr, &pool_));
    const VkCommandBufferAllocateInfo info{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                           .commandPool = pool_,
                                           .commandBufferCount = 1};
    for (Image& image : images_) {
        check(vk.vkAllocateCommandBuffers(device_.handle, &info, &image.commands));
        check(device_.adopt(device_.handle, image.commands));
    }
    queue_ = queue;
}

void FrameCopier::record(const Image& image) const {
    const Dispatch& vk = device_.calls.own();
    const VkCommandBufferBeginInfo begin{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                         .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
    check(vk.vkBeginCommandBuffer(image.commands, &begin));

    // The copy must follow whatever drew the image, and the earlier copy into the same buffer.
    VkMemoryBarrier memory{.sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER,
                           .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
                           .dstAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT};
    VkImageMemoryBarrier transition{
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
        .dstAccessMask = VK_ACCESS_TRANSFER_READ_BIT,
        .oldLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR,
        .newLayout = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = image.handle,
        .subresourceRange = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, .levelCount = 1, .layerCount = 1},
    };
    vk.vkCmdPipelineBarrier(image.commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                            VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 1, &memory, 0, nullptr, 1, &transition);

    const VkBufferImageCopy region{
        .imageSubresource = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, .layerCount = 1},
        .imageExtent = {format_.extent.width, format_.extent.height, 1}};
    vk.vkCmdCopyImageToBuffer(image.commands, image.handle, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                              buffers_[1 - shown_].handle, 1, &region);

    // The host will read the buffer, and the display expects the image as the program left it.
    memory.dstAccessMask = VK_ACCESS_HOST_READ_BIT;
    transition.srcAccessMask = transition.dstAccessMask = 0;
    std::swap(transition.oldLayout, transition.newLayout);
    vk.vkCmdPipelineBarrier(image.commands, VK_PIPELINE_STAGE_TRANSFER_BIT,
                            VK_PIPELINE_STAGE_HOST_BIT | VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, 0, 1, &memory,
                            0, nullptr, 1, &transition);
    check(vk.vkEndCommandBuffer(image.commands));
}

VkSemaphore FrameCopier::copy(VkQueue queue, std::span<const VkSemaphore> waits, std::uint32_t index) {
    if (queue != queue_) {
        moveTo(queue);
    }
    if (index >= images_.size()) {
        throw Failure{VK_ERROR_UNKNOWN};
    }
    const Dispatch& vk = device_.calls.own();
    Image& image = images_[index];
    if (image.pending) {
        check(vk.vkWaitForFences(device_.handle, 1, &image.done, VK_TRUE, UINT64_MAX));
        image.pending = false;
    }
    record(image);
    check(vk.vkResetFences(device_.handle, 1, &image.done));
    check(submit(device_, queue,
                 {.waits = waits, .commands = image.commands, .signal = image.copied, .fence = image.done}));
    image.pending = true;
    lastCopy_ = image.done;
    return image.copied;
}

void FrameCopier::waitForCopies() const {
    for (const Image& image : images_) {
        if (image.pending) {
            device_.calls.own().vkWaitForFences(device_.handle, 1, &image.done, VK_TRUE, UINT64_MAX);
        }
    }
}

bool FrameCopier::isHeld() const {
    Scheduler* scheduler = schedulerOf(device_);
    return scheduler != nullptr && scheduler->holds(lastCopy_);
}

std::size_t FrameCopier::byteCount() const {
    return pixelSizeOf(format_.format) * format_.extent.width * format_.extent.height;
}

Picture FrameCopier::picture() const {
    waitForCopies();
    return shownPicture(format_, {static_cast<const std::uint8_t*>(buffers_[shown_].bytes), byteCount()});
}

} // namespace steps::simulator
