#pragma once

#include "12_descriptors/set_allocator.hpp"
#include "27_storage_buffers/storage.hpp"
#include "common/glm.hpp"

#include <string>

namespace steps {

/// Reads "X,Y". Anything else, or a pixel outside of `size`, is an Error.
glm::uvec2 parsePixel(const std::string& text, vk::Extent2D size);

/// A buffer in which the fragment shader lists the sparks that touch one pixel. It needs the feature
/// fragmentStoresAndAtomics.
class Picker {
public:
    Picker(const Gpu& gpu, glm::uvec2 pixel, std::size_t sparkCount);

    [[nodiscard]] glm::uvec2 pixel() const { return pixel_; }
    [[nodiscard]] vk::DescriptorSetLayout setLayout() const { return sets_.layout(); }
    [[nodiscard]] vk::DescriptorSet set() const { return set_; }

    /// Forgets the last frame's sparks. Call it before rendering begins.
    void recordReset(const vk::raii::CommandBuffer& commands) const;

    /// The numbers of the sparks that the last frame drew there, from low to high. It waits for the GPU.
    [[nodiscard]] std::vector<std::uint32_t> download() const;

private:
    const Gpu& gpu_;
    glm::uvec2 pixel_;
    /// The buffer holds a count, followed by that many spark indices.
    Buffer found_;
    vk::raii::BufferView view_;
    SetAllocator sets_;
    vk::DescriptorSet set_;
};

} // namespace steps
