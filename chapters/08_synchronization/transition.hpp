#pragma once

#include "08_synchronization/barriers.hpp"

namespace steps {

// [begin transition]
/// The image barrier between two uses of the same part of an image. If `last` is empty, the barrier waits for
/// nothing, and the image's contents are discarded.
inline vk::ImageMemoryBarrier2 transition(vk::Image image, const vk::ImageSubresourceRange& range,
                                          const ImageUse& last, const ImageUse& next) {
    return {
        .srcStageMask = last.stages,
        .srcAccessMask = last.access,
        .dstStageMask = next.stages,
        .dstAccessMask = next.access,
        .oldLayout = last.layout,
        .newLayout = next.layout,
        .image = image,
        .subresourceRange = range,
    };
}
// [end transition]

} // namespace steps
