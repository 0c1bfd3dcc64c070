#include "challenge/image_tracker.hpp"

#include "06_swapchain/swapchain.hpp"

#include <algorithm>

namespace steps {

void ImageTracker::prepare(const vk::raii::CommandBuffer& commands, const ImageUse& next) {
    const bool changesImage = writesIn(next.access) || next.layout != lastWrite_.layout;
    // Stages and accesses count in pairs, so two earlier reads do not add up to a third.
    const auto coversNext = [&](const ImageUse& read) {
        return !(next.stages & ~read.stages) && !(next.access & ~read.access);
    };
    if (!changesImage && std::ranges::any_of(reads_, coversNext)) {
        return;
    }

    // Any use comes after the last write. One that changes the image also comes after each read since then.
    vk::ImageMemoryBarrier2 earlierThenNext{
        .srcStageMask = lastWrite_.stages,
        .srcAccessMask = writesIn(lastWrite_.access),
        .dstStageMask = next.stages,
        .dstAccessMask = next.access,
        .oldLayout = lastWrite_.layout,
        .newLayout = next.layout,
        .image = image_,
        .subresourceRange = wholeColorImage,
    };
    if (changesImage) {
        for (const ImageUse& read : reads_) {
            earlierThenNext.srcStageMask |= read.stages;
        }
        reads_.clear();
        // If only the layout changes, later barriers still chain to that through these stages.
        lastWrite_ = next;
    }
    if (!writesIn(next.access)) {
        reads_.push_back(next);
    }
    recordBarrier(commands, earlierThenNext);
}

} // namespace steps
