#pragma once

#include "08_synchronization/barriers.hpp"

#include <vector>

namespace steps {

/// The writes among these accesses. It is empty for a use that only reads.
inline vk::AccessFlags2 writesIn(vk::AccessFlags2 access) {
    using enum vk::AccessFlagBits2;
    return access & (eTransferWrite | eColorAttachmentWrite | eDepthStencilAttachmentWrite | eShaderWrite |
                     eShaderStorageWrite | eHostWrite | eMemoryWrite);
}

/// Records the barriers for a color image with one level and one layer, which is used on one queue.
class ImageTracker {
public:
    /// `before` is what the first use has to come after. A new image has nothing there.
    explicit ImageTracker(vk::Image image, const ImageUse& before = {}) : image_{image}, lastWrite_{before} {}

    /// Call it before each use. The command buffers have to be submitted in the order of these calls.
    void prepare(const vk::raii::CommandBuffer& commands, const ImageUse& next);

private:
    vk::Image image_;
    /// What last changed the image, with the layout that it is in now.
    ImageUse lastWrite_;
    /// What has read the image since then.
    std::vector<ImageUse> reads_;
};

} // namespace steps
