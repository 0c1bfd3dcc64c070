#include "uploader/uploader.hpp"

#include "06_swapchain/swapchain.hpp"
#include "07_commands/commands.hpp"
#include "08_synchronization/barriers.hpp"
#include "10_buffers/buffer.hpp"

#include <algorithm>

namespace steps {
namespace {

// [begin helpers]
/// Some bytes of a buffer, or some rows of an image, and their place in the staging buffer.
struct Piece {
    std::span<std::byte> bytes;
    vk::DeviceSize stagingOffset = 0;
    vk::Buffer buffer;
    vk::DeviceSize bufferOffset = 0;
    vk::Image image;
    vk::BufferImageCopy rows;
};

/// What fits into the staging buffer at once.
using Trip = std::vector<Piece>;

class Planner {
public:
    explicit Planner(vk::DeviceSize limit) : limit_{limit} {}

    void add(const BufferPart& part) {
        for (std::size_t done = 0; done < part.bytes.size();) {
            Piece& piece = take(part.bytes.subspan(done), 1, 1);
            piece.buffer = part.buffer;
            piece.bufferOffset = part.offset + done;
            done += piece.bytes.size();
        }
    }

    void add(const ImagePart& part) {
        const std::uint32_t width = part.image->extent.width;
        const std::size_t rowSize = std::size_t{width} * part.pixelSize;
        for (std::size_t done = 0; done < part.bytes.size();) {
            // A copy to or from an image has to start at a multiple of a pixel's size.
            Piece& piece = take(part.bytes.subspan(done), rowSize, part.pixelSize);
            piece.image = *part.image->handle;
            piece.rows = vk::BufferImageCopy{
                .bufferOffset = piece.stagingOffset,
                .imageSubresource = layerToCopy(0),
                .imageOffset = {.y = static_cast<std::int32_t>(done / rowSize)},
                .imageExtent = {width, static_cast<std::uint32_t>(piece.bytes.size() / rowSize), 1},
            };
            done += piece.bytes.size();
        }
    }

    std::vector<Trip> trips;

private:
    /// As many whole units from the start of `bytes` as this trip has room for, or else the next.
    Piece& take(std::span<std::byte> bytes, std::size_t unit, vk::DeviceSize alignment) {
        vk::DeviceSize offset = alignUp(used_, alignment);
        if (trips.empty() || offset + unit > limit_) {
            trips.emplace_back();
            offset = 0;
        }
        const std::size_t size = std::min<vk::DeviceSize>(bytes.size(), (limit_ - offset) / unit * unit);
        used_ = offset + size;
        return trips.back().emplace_back(Piece{.bytes = bytes.first(size), .stagingOffset = offset});
    }

    vk::DeviceSize limit_;
    vk::DeviceSize used_ = 0;
};

std::vector<Trip> planTrips(const Cargo& cargo) {
    Planner planner{cargo.stagingLimit};
    for (const BufferPart& part : cargo.buffers) {
        planner.add(part);
    }
    for (const ImagePart& part : cargo.images) {
        planner.add(part);
    }
    return planner.trips;
}

/// Copies may use eGeneral, so an image needs one change of layout, however many trips it takes.
void recordFirstLayouts(const vk::raii::CommandBuffer& commands, const Cargo& cargo) {
    for (const ImagePart& part : cargo.images) {
        // No copy may write before the layout has changed.
        const vk::ImageMemoryBarrier2 emptyThenWritten{
            .dstStageMask = vk::PipelineStageFlagBits2::eCopy,
            .dstAccessMask = vk::AccessFlagBits2::eTransferWrite,
            .oldLayout = vk::ImageLayout::eUndefined,
            .newLayout = vk::ImageLayout::eGeneral,
            .image = *part.image->handle,
            .subresourceRange = wholeColorImage,
        };
        recordBarrier(commands, emptyThenWritten);
    }
}

void recordCopyUp(const vk::raii::CommandBuffer& commands, vk::Buffer staging, const Piece& piece) {
    if (piece.image) {
        commands.copyBufferToImage(staging, piece.image, vk::ImageLayout::eGeneral, piece.rows);
    } else {
        commands.copyBuffer(staging, piece.buffer,
                            vk::BufferCopy{.srcOffset = piece.stagingOffset,
                                           .dstOffset = piece.bufferOffset,
                                           .size = piece.bytes.size()});
    }
}

void recordCopyDown(const vk::raii::CommandBuffer& commands, vk::Buffer staging, const Piece& piece) {
    if (piece.image) {
        commands.copyImageToBuffer(piece.image, vk::ImageLayout::eGeneral, staging, piece.rows);
    } else {
        commands.copyBuffer(piece.buffer, staging,
                            vk::BufferCopy{.srcOffset = piece.bufferOffset,
                                           .dstOffset = piece.stagingOffset,
                                           .size = piece.bytes.size()});
    }
}
// [end helpers]

} // namespace

void upload(const Gpu& gpu, const Cargo& cargo) {
    // [begin upload]
    const Buffer staging =
        createBuffer(gpu, cargo.stagingLimit, vk::BufferUsageFlagBits::eTransferSrc, cpuWrites);
    const std::vector<Trip> trips = planTrips(cargo);
    for (const Trip& trip : trips) {
        for (const Piece& piece : trip) {
            staging.memory.write(piece.bytes, piece.stagingOffset);
        }
        runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) {
            if (&trip == &trips.front()) {
                recordFirstLayouts(commands, cargo);
            }
            for (const Piece& piece : trip) {
                recordCopyUp(commands, *staging.handle, piece);
            }
        });
    }
    // [end upload]
}

void download(const Gpu& gpu, const Cargo& cargo) {
    // [begin download]
    // A fence tells the CPU that the copies are over. Only this brings their bytes to where it can see them.
    const vk::MemoryBarrier2 copiedThenReadByCpu{
        .srcStageMask = vk::PipelineStageFlagBits2::eCopy,
        .srcAccessMask = vk::AccessFlagBits2::eTransferWrite,
        .dstStageMask = vk::PipelineStageFlagBits2::eHost,
        .dstAccessMask = vk::AccessFlagBits2::eHostRead,
    };
    const Buffer staging =
        createBuffer(gpu, cargo.stagingLimit, vk::BufferUsageFlagBits::eTransferDst, cpuReads);
    for (const Trip& trip : planTrips(cargo)) {
        runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) {
            for (const Piece& piece : trip) {
                recordCopyDown(commands, *staging.handle, piece);
            }
            recordBarrier(commands, copiedThenReadByCpu);
        });
        for (const Piece& piece : trip) {
            staging.memory.read(piece.bytes, piece.stagingOffset);
        }
    }
    // [end download]
}

} // namespace steps
