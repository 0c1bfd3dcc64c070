#include "uploader/uploader.hpp"

#include "06_swapchain/swapchain.hpp"
#include "07_commands/commands.hpp"
#include "08_synchronization/barriers.hpp"
#include "10_buffers/buffer.hpp"

#include <algorithm>

namespace steps {
namespace {

using Stage = vk::PipelineStageFlagBits2;
using Access = vk::AccessFlagBits2;
using Layout = vk::ImageLayout;

/// One row of an image, or else a run of a buffer's bytes.
struct Piece {
    std::span<std::byte> bytes;
    const Image* image = nullptr;
    std::uint32_t row = 0;
    vk::Buffer buffer;
    vk::DeviceSize offset = 0;
    vk::DeviceSize stagedAt = 0;
};

struct Trip {
    std::vector<Piece> pieces;
    vk::DeviceSize size = 0;
};

std::vector<Trip> planTrips(const Cargo& cargo) {
    std::vector<Trip> trips;
    const auto room = [&] { return trips.empty() ? 0 : cargo.stagingLimit - trips.back().size; };
    const auto add = [&](Piece piece) {
        if (piece.bytes.size() > room()) {
            trips.emplace_back();
        }
        piece.stagedAt = trips.back().size;
        trips.back().size += piece.bytes.size();
        trips.back().pieces.push_back(piece);
    };

    // Pixel sizes are powers of two, so with the largest first each row is aligned without padding.
    std::vector<ImagePart> images = cargo.images;
    std::ranges::sort(images, std::ranges::greater{}, &ImagePart::pixelSize);
    for (const ImagePart& part : images) {
        const std::size_t rowSize = std::size_t{part.image->extent.width} * part.pixelSize;
        for (std::uint32_t row = 0; row < part.image->extent.height; ++row) {
            add({.bytes = part.bytes.subspan(row * rowSize, rowSize), .image = part.image, .row = row});
        }
    }
    for (const BufferPart& part : cargo.buffers) {
        for (std::size_t done = 0; done < part.bytes.size();) {
            const std::size_t size =
                std::min<std::size_t>(part.bytes.size() - done, room() > 0 ? room() : cargo.stagingLimit);
            add({.bytes = part.bytes.subspan(done, size),
                 .buffer = part.buffer,
                 .offset = part.offset + done});
            done += size;
        }
    }
    return trips;
}

vk::BufferImageCopy2 rowRegion(const Piece& piece) {
    return {
        .bufferOffset = piece.stagedAt,
        .imageSubresource = layerToCopy(0),
        .imageOffset = {0, static_cast<std::int32_t>(piece.row), 0},
        .imageExtent = {piece.image->extent.width, 1, 1},
    };
}

void copyUp(const vk::raii::CommandBuffer& commands, vk::Buffer staging, const Piece& piece) {
    if (piece.image != nullptr) {
        const vk::BufferImageCopy2 region = rowRegion(piece);
        commands.copyBufferToImage2({
            .srcBuffer = staging,
            .dstImage = *piece.image->handle,
            .dstImageLayout = Layout::eTransferDstOptimal,
            .regionCount = 1,
            .pRegions = &region,
        });
    } else {
        commands.copyBuffer(staging, piece.buffer,
                            vk::BufferCopy{piece.stagedAt, piece.offset, piece.bytes.size()});
    }
}

void copyDown(const vk::raii::CommandBuffer& commands, vk::Buffer staging, const Piece& piece) {
    if (piece.image != nullptr) {
        const vk::BufferImageCopy2 region = rowRegion(piece);
        commands.copyImageToBuffer2({
            .srcImage = *piece.image->handle,
            .srcImageLayout = Layout::eTransferSrcOptimal,
            .dstBuffer = staging,
            .regionCount = 1,
            .pRegions = &region,
        });
    } else {
        commands.copyBuffer(piece.buffer, staging,
                            vk::BufferCopy{piece.offset, piece.stagedAt, piece.bytes.size()});
    }
}

/// Orders all earlier work before all later work, and changes the layout of each image in between.
void changeLayouts(const vk::raii::CommandBuffer& commands, const Cargo& cargo, Layout from, Layout to) {
    constexpr vk::MemoryBarrier2 everything{
        .srcStageMask = Stage::eAllCommands,
        .srcAccessMask = Access::eMemoryWrite,
        .dstStageMask = Stage::eAllCommands,
        .dstAccessMask = Access::eMemoryRead | Access::eMemoryWrite,
    };
    std::vector<vk::ImageMemoryBarrier2> changes;
    changes.reserve(cargo.images.size());
    for (const ImagePart& part : cargo.images) {
        changes.push_back({
            .srcStageMask = everything.srcStageMask,
            .srcAccessMask = everything.srcAccessMask,
            .dstStageMask = everything.dstStageMask,
            .dstAccessMask = everything.dstAccessMask,
            .oldLayout = from,
            .newLayout = to,
            .image = *part.image->handle,
            .subresourceRange = wholeColorImage,
        });
    }
    commands.pipelineBarrier2(
        vk::DependencyInfo{}.setMemoryBarriers(everything).setImageMemoryBarriers(changes));
}

} // namespace

void upload(const Gpu& gpu, const Cargo& cargo) {
    const std::vector<Trip> trips = planTrips(cargo);
    if (trips.empty()) {
        return;
    }
    const Buffer staging = createBuffer(gpu, std::ranges::max(trips, {}, &Trip::size).size,
                                        vk::BufferUsageFlagBits::eTransferSrc, cpuWrites);
    for (const Trip& trip : trips) {
        for (const Piece& piece : trip.pieces) {
            std::ranges::copy(piece.bytes, staging.memory.mapped().subspan(piece.stagedAt).begin());
        }
        staging.memory.flush({.size = trip.size});
        runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) {
            if (&trip == &trips.front()) {
                changeLayouts(commands, cargo, Layout::eUndefined, Layout::eTransferDstOptimal);
            }
            for (const Piece& piece : trip.pieces) {
                copyUp(commands, *staging.handle, piece);
            }
            if (&trip == &trips.back()) {
                changeLayouts(commands, cargo, Layout::eTransferDstOptimal, Layout::eGeneral);
            }
        });
    }
}

void download(const Gpu& gpu, const Cargo& cargo) {
    const std::vector<Trip> trips = planTrips(cargo);
    if (trips.empty()) {
        return;
    }
    const Buffer staging = createBuffer(gpu, std::ranges::max(trips, {}, &Trip::size).size,
                                        vk::BufferUsageFlagBits::eTransferDst, cpuReads);
    constexpr vk::MemoryBarrier2 copiedThenReadByCpu{
        .srcStageMask = Stage::eAllTransfer,
        .srcAccessMask = Access::eMemoryWrite,
        .dstStageMask = Stage::eHost,
        .dstAccessMask = Access::eMemoryRead,
    };
    for (const Trip& trip : trips) {
        runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) {
            if (&trip == &trips.front()) {
                changeLayouts(commands, cargo, Layout::eGeneral, Layout::eTransferSrcOptimal);
            }
            for (const Piece& piece : trip.pieces) {
                copyDown(commands, *staging.handle, piece);
            }
            if (&trip == &trips.back()) {
                changeLayouts(commands, cargo, Layout::eTransferSrcOptimal, Layout::eGeneral);
            }
            recordBarrier(commands, copiedThenReadByCpu);
        });
        staging.memory.invalidate({.size = trip.size});
        for (const Piece& piece : trip.pieces) {
            std::ranges::copy(staging.memory.mapped().subspan(piece.stagedAt, piece.bytes.size()),
                              piece.bytes.begin());
        }
    }
}

} // namespace steps
