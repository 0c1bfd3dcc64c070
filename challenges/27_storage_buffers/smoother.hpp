#pragma once

#include "12_descriptors/set_allocator.hpp"
#include "27_storage_buffers/storage.hpp"

namespace steps {

/// The start of the list, as in the shaders. The numbers of the pixels follow it.
struct ListHeader {
    vk::DispatchIndirectCommand command;
    std::uint32_t count = 0;
};

/// The push constants of all three shaders.
struct Rings {
    vk::Extent2D size;
    /// How far the rings have grown.
    std::uint32_t phase = 0;
};

/// Works out how much of each pixel a pattern covers. It is made for one size of window.
class Smoother {
public:
    Smoother(const Gpu& gpu, vk::Extent2D size);

    /// Its set 0 has the coverage at binding 0, and the list at binding 1.
    [[nodiscard]] vk::PipelineLayout layout() const { return *layout_; }
    [[nodiscard]] const Buffer& list() const { return list_; }

    /// Fills the coverage, ready for a fragment shader to read. Call it outside of rendering.
    void record(const vk::raii::CommandBuffer& commands, std::uint32_t phase) const;
    /// Binds the set, and pushes the constants.
    void bind(const vk::raii::CommandBuffer& commands, vk::PipelineBindPoint point,
              std::uint32_t phase) const;

private:
    vk::Extent2D size_;
    /// From 0 to 16 for each pixel. The first pass writes all of it, and the second writes some pixels again.
    Buffer coverage_;
    /// A ListHeader, and room for every pixel. It can be written by transfers and read as a command.
    Buffer list_;
    SetAllocator sets_;
    vk::DescriptorSet set_;
    vk::PushConstantRange range_;
    vk::raii::PipelineLayout layout_;
    /// Each workgroup looks at 8x8 pixels.
    vk::raii::Pipeline findPass_;
    vk::raii::Pipeline refinePass_;
};

} // namespace steps
