#include "28_events/upload.hpp"

#include "07_commands/commands.hpp"
#include "08_synchronization/barriers.hpp"
#include "28_events/events.hpp"
#include "28_events/timeline.hpp"

#include <algorithm>

namespace steps {
namespace {

constexpr BufferUse copySource{
    .stages = vk::PipelineStageFlagBits2::eCopy,
    .access = vk::AccessFlagBits2::eTransferRead,
};

/// A staging buffer with room for two pieces, which use its halves in turn.
class Staging {
public:
    Staging(const Gpu& gpu, const Upload& upload)
        : upload_{upload},
          buffer_{createBuffer(gpu, 2 * halfSize(gpu), vk::BufferUsageFlagBits::eTransferSrc, cpuWrites)} {}

    void write(std::size_t piece) const { buffer_.memory.write(upload_.piece(piece), offsetOf(piece)); }

    void recordCopy(const vk::raii::CommandBuffer& commands, std::size_t piece) const {
        const vk::BufferCopy region{
            .srcOffset = offsetOf(piece),
            .dstOffset = piece * upload_.pieceSize,
            .size = upload_.piece(piece).size(),
        };
        commands.copyBuffer(*buffer_.handle, upload_.target, region);
        // The next use, in whichever later submission, must not start until it can see this piece.
        const vk::BufferMemoryBarrier2 copiedThenUsed{
            .srcStageMask = vk::PipelineStageFlagBits2::eCopy,
            .srcAccessMask = vk::AccessFlagBits2::eTransferWrite,
            .dstStageMask = upload_.next.stages,
            .dstAccessMask = upload_.next.access,
            .buffer = upload_.target,
            .offset = region.dstOffset,
            .size = region.size,
        };
        recordBarrier(commands, copiedThenUsed);
    }

private:
    /// Each half is a multiple of nonCoherentAtomSize, so flushing one never touches the other while the GPU
    /// reads it.
    [[nodiscard]] vk::DeviceSize halfSize(const Gpu& gpu) const {
        return alignUp(upload_.pieceSize, gpu.info.limits.nonCoherentAtomSize);
    }
    [[nodiscard]] vk::DeviceSize offsetOf(std::size_t piece) const { return piece % 2 * (buffer_.size / 2); }

    Upload upload_;
    Buffer buffer_;
};

// [begin timelines]
/// Both timelines count pieces, so piece N is done when a timeline reaches N + 1.
struct Progress {
    /// Only the host signals it.
    vk::raii::Semaphore written;
    /// Only the GPU signals it.
    vk::raii::Semaphore copied;
};
// [end timelines]

// [begin late-write]
void recordLateCopy(const vk::raii::CommandBuffer& commands, const Staging& staging, std::size_t piece) {
    // The host writes after the submission, which therefore does not make the piece visible to the copy.
    // eCopy in the source chains this barrier to the semaphore's wait.
    const vk::MemoryBarrier2 writtenThenCopied{
        .srcStageMask = vk::PipelineStageFlagBits2::eHost | vk::PipelineStageFlagBits2::eCopy,
        .srcAccessMask = vk::AccessFlagBits2::eHostWrite,
        .dstStageMask = copySource.stages,
        .dstAccessMask = copySource.access,
    };
    recordBarrier(commands, writtenThenCopied);
    staging.recordCopy(commands, piece);
}
// [end late-write]

// [begin submit]
void submitCopy(const Gpu& gpu, vk::CommandBuffer commands, const Progress& progress, std::size_t piece) {
    const vk::SemaphoreSubmitInfo wait{
        .semaphore = *progress.written,
        .value = piece + 1,
        .stageMask = copySource.stages,
    };
    const vk::CommandBufferSubmitInfo buffer{.commandBuffer = commands};
    const vk::SemaphoreSubmitInfo signal{
        .semaphore = *progress.copied,
        .value = piece + 1,
        // This signal replaces a fence: the host frees the command buffer after it, so every stage has to be
        // done.
        .stageMask = vk::PipelineStageFlagBits2::eAllCommands,
    };
    gpu.graphicsQueue.submit2(
        vk::SubmitInfo2{}.setWaitSemaphoreInfos(wait).setCommandBufferInfos(buffer).setSignalSemaphoreInfos(
            signal));
}
// [end submit]

// [begin feed]
void feed(const Gpu& gpu, const Staging& staging, const Progress& progress, std::size_t pieceCount) {
    for (std::size_t piece = 0; piece < pieceCount; ++piece) {
        if (piece >= 2) {
            // This half still holds the piece before last, until that has been copied.
            waitForTimeline(gpu.device, *progress.copied, piece - 1);
        }
        staging.write(piece);
        signalTimeline(gpu.device, *progress.written, piece + 1);
    }
    waitForTimeline(gpu.device, *progress.copied, pieceCount);
}
// [end feed]

} // namespace

std::span<const std::byte> Upload::piece(std::size_t index) const {
    const std::span<const std::byte> rest = bytes.subspan(index * pieceSize);
    return rest.first(std::min(pieceSize, rest.size()));
}

// [begin by-event]
void uploadByEvent(const Gpu& gpu, const Upload& upload) {
    const Staging staging{gpu, upload};
    const vk::raii::Event written = gpu.device.createEvent({});
    for (std::size_t piece = 0; piece < upload.pieceCount(); ++piece) {
        const Commands commands = createCommands(gpu);
        recordOnce(commands.buffer, [&](const vk::raii::CommandBuffer& buffer) {
            recordWaitForHost(buffer, *written, copySource);
            staging.recordCopy(buffer, piece);
        });
        staging.write(piece);
        written.set(); // Before the submission, never after.
        submitAndWait(gpu, commands.buffer);
        written.reset(); // The fence has shown that the GPU is past its wait.
    }
}
// [end by-event]

// [begin by-timelines]
void uploadByTimelines(const Gpu& gpu, const Upload& upload) {
    const Staging staging{gpu, upload};
    const Progress progress{.written = createTimeline(gpu.device), .copied = createTimeline(gpu.device)};
    std::vector<Commands> copies(upload.pieceCount());
    try {
        for (std::size_t piece = 0; piece < copies.size(); ++piece) {
            copies[piece] = createCommands(gpu);
            recordOnce(copies[piece].buffer, [&](const vk::raii::CommandBuffer& buffer) {
                recordLateCopy(buffer, staging, piece);
            });
            submitCopy(gpu, *copies[piece].buffer, progress, piece);
        }
        feed(gpu, staging, progress, copies.size());
    } catch (...) {
        // The submitted copies would wait forever. Signaling a value above all that they wait for lets them
        // finish.
        signalTimeline(gpu.device, *progress.written, copies.size() + 1);
        gpu.graphicsQueue.waitIdle();
        throw;
    }
}
// [end by-timelines]

} // namespace steps
