#include "29_queues/streamer.hpp"

#include "08_synchronization/transition.hpp"
#include "common/error.hpp"

#include <fmt/format.h>
#include <vulkan/vulkan_format_traits.hpp>

namespace steps {
namespace {

constexpr ImageUse copyTarget{
    .stages = vk::PipelineStageFlagBits2::eCopy,
    .access = vk::AccessFlagBits2::eTransferWrite,
    .layout = vk::ImageLayout::eTransferDstOptimal,
};

void requireFit(const Image& image, std::size_t bytes, vk::DeviceSize mostBytes) {
    const auto whole = vk::DeviceSize{vk::blockSize(image.format)} * image.extent.width * image.extent.height;
    if (bytes != whole) {
        throw Error{fmt::format("this image takes {} bytes, not {}. Send all of it at once.", whole, bytes)};
    }
    if (bytes > mostBytes) {
        throw Error{fmt::format("an upload of {} bytes is past this streamer's {}. Make it with more.", bytes,
                                mostBytes)};
    }
}

// [begin record]
void recordUpload(const vk::raii::CommandBuffer& commands, const Buffer& staging, const Image& image,
                  const OwnershipTransfer& ownership) {
    // The copy must not write before the layout has changed. The old contents are dropped, so whichever
    // family had them need not release them.
    recordBarrier(commands, transition(*image.handle, ownership.range, {}, copyTarget));
    // A whole level suits every family, whatever its minImageTransferGranularity.
    const vk::BufferImageCopy whole{.imageSubresource = layerToCopy(0),
                                    .imageExtent = toExtent3D(image.extent)};
    commands.copyBufferToImage(*staging.handle, *image.handle, copyTarget.layout, whole);
    recordBarrier(commands, releaseBarrier(ownership));
}
// [end record]

} // namespace

Streamer::Streamer(const Gpu& gpu, QueueId place, std::size_t uploadsInFlight, vk::DeviceSize mostBytes)
    : graphicsFamily_{gpu.families.graphics}, submitter_{gpu, place, uploadsInFlight} {
    while (staging_.size() < submitter_.slots()) {
        staging_.push_back(createBuffer(gpu, mostBytes, vk::BufferUsageFlagBits::eTransferSrc, cpuWrites));
    }
}

// [begin send]
PendingUpload Streamer::send(const Image& image, std::span<const std::byte> pixels, const ImageUse& next) {
    requireFit(image, pixels.size(), staging_.front().size);
    const OwnershipTransfer ownership{
        .image = *image.handle,
        .range = layerRange(0),
        .fromFamily = submitter_.family(),
        .last = copyTarget,
        .toFamily = graphicsFamily_,
        .next = next,
    };
    const auto record = [&](const vk::raii::CommandBuffer& commands, std::size_t slot) {
        staging_[slot].memory.write(pixels);
        recordUpload(commands, staging_[slot], image, ownership);
    };
    return {.ownership = ownership, .sent = submitter_.submit(std::cref(record))};
}
// [end send]

} // namespace steps
