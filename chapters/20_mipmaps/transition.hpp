#pragma once

#include "08_synchronization/barriers.hpp"

namespace steps {

// [begin transition]
/// The barrier between two uses of a part of an image. An empty `last` waits for nothing, and drops the
/// contents.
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
