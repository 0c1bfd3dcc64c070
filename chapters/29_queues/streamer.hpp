#pragma once

#include "10_buffers/buffer.hpp"
#include "11_images/image.hpp"
#include "29_queues/ownership.hpp"
#include "29_queues/submitter.hpp"

namespace steps {

// [begin delivery]
/// An upload that has been submitted. One batch on the graphics family has to call both wait() and
/// recordAcquire() before it uses the image.
struct PendingUpload {
    OwnershipTransfer ownership;
    TimelinePoint sent;

    /// The semaphore wait to add to that batch.
    [[nodiscard]] vk::SemaphoreSubmitInfo wait() const { return sent.at(waitStages(ownership)); }
    /// Records the acquire barrier, if the image changes its queue family.
    void recordAcquire(const vk::raii::CommandBuffer& commands) const {
        if (const std::optional<vk::ImageMemoryBarrier2> barrier = acquireBarrier(ownership)) {
            recordBarrier(commands, *barrier);
        }
    }
};
// [end delivery]

/// Fills images on a queue of any family, and does not wait for the copies. Submitter's rules hold here too.
class Streamer {
public:
    /// It keeps a staging buffer of `mostBytes` for each upload in flight.
    Streamer(const Gpu& gpu, QueueId place, std::size_t uploadsInFlight, vk::DeviceSize mostBytes);

    /// Replaces the first level and layer of an uncompressed color image, which needs the usage eTransferDst.
    /// Every queue must have finished with the image. `pixels` are as for uploadLayer(), and are free again
    /// when this returns. It blocks only while all the staging buffers are in flight.
    [[nodiscard]] PendingUpload send(const Image& image, std::span<const std::byte> pixels,
                                     const ImageUse& next);

private:
    std::uint32_t graphicsFamily_;
    std::vector<Buffer> staging_;
    Submitter submitter_;
};

} // namespace steps
