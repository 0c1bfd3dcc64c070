// Made-up things to move.
#pragma once

#include "common/vulkan.hpp"

#include <string>
#include <vector>

namespace steps {

/// The part lies in a buffer of its own, with `margin` bytes before it and after it that must not change.
struct BufferItem {
    std::uint32_t margin = 0;
    std::uint32_t size = 0;
};

struct ImageItem {
    vk::Format format = vk::Format::eUndefined;
    std::uint32_t pixelSize = 0;
    vk::Extent2D extent;

    [[nodiscard]] std::size_t size() const { return std::size_t{pixelSize} * extent.width * extent.height; }
};

struct Load {
    std::vector<BufferItem> buffers;
    std::vector<ImageItem> images;
    vk::DeviceSize stagingLimit = 0;

    [[nodiscard]] vk::DeviceSize size() const;
};

/// "buffers" and "images" fit within the limit, "many" has small items of both kinds, and "large" has some
/// that do not fit.
Load makeLoad(const std::string& scene, std::uint32_t seed);

} // namespace steps
