#include "list_counter.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace steps {

ListCounter::ListCounter(const Gpu& gpu, const Buffer& drawList, std::size_t framesInFlight, bool keepsText)
    : drawList_{drawList}, keepsText_{keepsText}, words_(drawList.size / sizeof(std::uint32_t)) {
    while (readbackBuffers_.size() < framesInFlight) {
        readbackBuffers_.push_back(
            createBuffer(gpu, drawList.size, vk::BufferUsageFlagBits::eTransferDst, cpuReads));
    }
}

void ListCounter::record(const Frame& frame) {
    // Slots take turns, so the oldest is this one, whose fence the frame loop has waited for.
    if (pending_.size() == readbackBuffers_.size()) {
        readOldest();
    }
    pending_.push_back(frame.slot);
    frame.commands.copyBuffer(*drawList_.handle, *readbackBuffers_[frame.slot].handle,
                              vk::BufferCopy{.size = drawList_.size});
    const vk::MemoryBarrier2 copiedThenRead{
        .srcStageMask = vk::PipelineStageFlagBits2::eCopy,
        .srcAccessMask = vk::AccessFlagBits2::eTransferWrite,
        .dstStageMask = vk::PipelineStageFlagBits2::eHost,
        .dstAccessMask = vk::AccessFlagBits2::eHostRead,
    };
    recordBarrier(frame.commands, copiedThenRead);
}

void ListCounter::finish() {
    while (!pending_.empty()) {
        readOldest();
    }
}

void ListCounter::readOldest() {
    readbackBuffers_[pending_.front()].memory.read(std::as_writable_bytes(std::span{words_}));
    pending_.erase(pending_.begin());
    const std::size_t count = std::min<std::size_t>(words_.front(), words_.size() - 1);
    ++frames_;
    planksDrawn_ += count;
    if (keepsText_) {
        text_ += fmt::format("{}\n", fmt::join(std::span{words_}.first(1 + count), " "));
    }
}

} // namespace steps
