#pragma once

#include "05_device/gpu.hpp"

namespace steps {

/// Like chapter 19's writeTexture, for any kind of image descriptor and any layout.
inline void writeImage(const Gpu& gpu, vk::DescriptorSet set, std::uint32_t binding, vk::DescriptorType type,
                       const vk::DescriptorImageInfo& image) {
    gpu.device.updateDescriptorSets(
        vk::WriteDescriptorSet{.dstSet = set, .dstBinding = binding, .descriptorType = type}.setImageInfo(
            image),
        {});
}

} // namespace steps
