#include "challenge/waterfall.hpp"

#include "08_synchronization/barriers.hpp"

namespace steps {
namespace {

Buffer createHistory(const Gpu& gpu, vk::Extent2D extent, std::uint32_t background) {
    const std::vector<std::uint32_t> pixels(std::size_t{extent.width} * extent.height, background);
    const BufferUse copies{
        .stages = vk::PipelineStageFlagBits2::eCopy,
        .access = vk::AccessFlagBits2::eTransferRead | vk::AccessFlagBits2::eTransferWrite,
    };
    return uploadBuffer(gpu, std::as_bytes(std::span{pixels}), vk::BufferUsageFlagBits::eTransferSrc, copies);
}

} // namespace

Waterfall::Waterfall(const Gpu& gpu, vk::Extent2D extent, std::size_t framesInFlight,
                     std::uint32_t background)
    : extent_{extent}, rowBytes_{sizeof(std::uint32_t) * extent.width},
      history_{createHistory(gpu, extent, background)} {
    while (staging_.size() < framesInFlight) {
        staging_.push_back(createBuffer(gpu, rowBytes_, vk::BufferUsageFlagBits::eTransferSrc, cpuWrites));
    }
}

void Waterfall::addRow(const Frame& frame, std::span<const std::uint32_t> pixels) {
    // The ring turns backward, so that older rows follow the newest, as they do on the screen.
    newest_ = (newest_ + extent_.height - 1) % extent_.height;
    const Buffer& upload = staging_[frame.slot];
    upload.memory.write(std::as_bytes(pixels));

    // The row must not be overwritten while an earlier frame still reads it, or before its last write.
    const vk::BufferMemoryBarrier2 shownThenOverwritten{
        .srcStageMask = vk::PipelineStageFlagBits2::eCopy,
        .srcAccessMask = vk::AccessFlagBits2::eTransferWrite,
        .dstStageMask = vk::PipelineStageFlagBits2::eCopy,
        .dstAccessMask = vk::AccessFlagBits2::eTransferWrite,
        .buffer = *history_.handle,
        .offset = newest_ * rowBytes_,
        .size = rowBytes_,
    };
    recordBarrier(frame.commands, shownThenOverwritten);
    const vk::BufferCopy row{.dstOffset = newest_ * rowBytes_, .size = rowBytes_};
    frame.commands.copyBuffer(*upload.handle, *history_.handle, row);
}

void Waterfall::show(const Frame& frame) const {
    // The copy to the image must see the new row.
    const vk::BufferMemoryBarrier2 addedThenShown{
        .srcStageMask = vk::PipelineStageFlagBits2::eCopy,
        .srcAccessMask = vk::AccessFlagBits2::eTransferWrite,
        .dstStageMask = vk::PipelineStageFlagBits2::eCopy,
        .dstAccessMask = vk::AccessFlagBits2::eTransferRead,
        .buffer = *history_.handle,
        .size = VK_WHOLE_SIZE,
    };
    recordBarrier(frame.commands, addedThenShown);

    const auto showRows = [&](std::uint32_t firstRow, std::uint32_t count, std::uint32_t top) {
        const vk::BufferImageCopy rows{
            .bufferOffset = firstRow * rowBytes_,
            .imageSubresource = {.aspectMask = vk::ImageAspectFlagBits::eColor, .layerCount = 1},
            .imageOffset = {.y = static_cast<std::int32_t>(top)},
            .imageExtent = {.width = extent_.width, .height = count, .depth = 1},
        };
        frame.commands.copyBufferToImage(*history_.handle, frame.image, targetUse.layout, rows);
    };
    const std::uint32_t beforeWrap = extent_.height - newest_;
    showRows(newest_, beforeWrap, 0);
    // A copy of no rows is not allowed.
    if (newest_ > 0) {
        showRows(0, newest_, beforeWrap);
    }
}

} // namespace steps
