#include "challenge/eyedropper.hpp"

#include "08_synchronization/spiral.hpp"

#include <utility>

namespace steps {

// Borrowed from chapter 10, which explains it: buffers in memory that the CPU can read.
Eyedropper::Eyedropper(const Gpu& gpu, std::size_t framesInFlight) : slots_(framesInFlight) {
    const vk::PhysicalDeviceMemoryProperties memory = gpu.physicalDevice.getMemoryProperties();
    const vk::MemoryPropertyFlags wanted =
        vk::MemoryPropertyFlagBits::eHostVisible | vk::MemoryPropertyFlagBits::eHostCoherent;
    for (Slot& slot : slots_) {
        slot.buffer = gpu.device.createBuffer(
            {.size = sizeof(std::uint32_t), .usage = vk::BufferUsageFlagBits::eTransferDst});
        const vk::MemoryRequirements needs = slot.buffer.getMemoryRequirements();
        // Vulkan promises such a type for every buffer.
        std::uint32_t type = 0;
        while ((needs.memoryTypeBits >> type) % 2 == 0 ||
               (memory.memoryTypes[type].propertyFlags & wanted) != wanted) {
            ++type;
        }
        slot.memory = gpu.device.allocateMemory({.allocationSize = needs.size, .memoryTypeIndex = type});
        slot.buffer.bindMemory(*slot.memory, 0);
        slot.pixel = static_cast<const std::uint32_t*>(slot.memory.mapMemory(0, VK_WHOLE_SIZE));
    }
}

void Eyedropper::request(const Frame& frame, vk::Offset2D point) {
    newest_ = frame.slot;
    slots_[newest_].point = point;
    const vk::Buffer landing = *slots_[newest_].buffer;

    const ImageUse& drawing = Spiral::targetUse;
    const ImageUse copying{
        .stages = vk::PipelineStageFlagBits2::eCopy,
        .access = vk::AccessFlagBits2::eTransferRead,
        .layout = vk::ImageLayout::eTransferSrcOptimal,
    };
    const auto recordChange = [&](const ImageUse& from, const ImageUse& to) {
        const vk::ImageMemoryBarrier2 change{
            .srcStageMask = from.stages,
            .srcAccessMask = from.access & vk::AccessFlagBits2::eTransferWrite,
            .dstStageMask = to.stages,
            .dstAccessMask = to.access,
            .oldLayout = from.layout,
            .newLayout = to.layout,
            .image = frame.image,
            .subresourceRange = wholeColorImage,
        };
        recordBarrier(frame.commands, change);
    };
    const vk::BufferImageCopy onePixel{
        .imageSubresource = {.aspectMask = vk::ImageAspectFlagBits::eColor, .layerCount = 1},
        .imageOffset = {.x = point.x, .y = point.y},
        .imageExtent = {.width = 1, .height = 1, .depth = 1},
    };
    // The copy must see what has been drawn, and must be done before any more is drawn.
    recordChange(drawing, copying);
    frame.commands.copyImageToBuffer(frame.image, copying.layout, landing, onePixel);
    recordChange(copying, drawing);

    // The CPU must see the pixel once it has waited for this frame's fence.
    const vk::MemoryBarrier2 copiedThenCollected{
        .srcStageMask = copying.stages,
        .srcAccessMask = vk::AccessFlagBits2::eTransferWrite,
        .dstStageMask = vk::PipelineStageFlagBits2::eHost,
        .dstAccessMask = vk::AccessFlagBits2::eHostRead,
    };
    recordBarrier(frame.commands, copiedThenCollected);
}

std::optional<Sample> Eyedropper::collect(const Frame& frame) {
    // The loop has waited for the last frame in this slot, and for no later one.
    Slot& slot = slots_[frame.slot];
    if (const std::optional<vk::Offset2D> point = std::exchange(slot.point, std::nullopt)) {
        return Sample{.point = *point, .pixel = *slot.pixel};
    }
    return std::nullopt;
}

std::vector<Sample> Eyedropper::collectAll() {
    std::vector<Sample> samples;
    // The slots take turns, so the oldest request is in the one after the newest.
    for (std::size_t step = 1; step <= slots_.size(); ++step) {
        Slot& slot = slots_[(newest_ + step) % slots_.size()];
        if (const std::optional<vk::Offset2D> point = std::exchange(slot.point, std::nullopt)) {
            samples.push_back({.point = *point, .pixel = *slot.pixel});
        }
    }
    return samples;
}

} // namespace steps
