#pragma once

#include "08_synchronization/transition.hpp"

namespace steps {

// [begin transition]
/// The barrier between two uses of one mip level of a color image. Each level has a layout of its own.
inline vk::ImageMemoryBarrier2 mipLevelTransition(vk::Image image, std::uint32_t level, const ImageUse& last,
                                                  const ImageUse& next) {
    const vk::ImageSubresourceRange oneLevel{
        .aspectMask = vk::ImageAspectFlagBits::eColor,
        .baseMipLevel = level,
        .levelCount = 1,
        .layerCount = 1,
    };
    return transition(image, oneLevel, last, next);
}
// [end transition]

} // namespace steps
