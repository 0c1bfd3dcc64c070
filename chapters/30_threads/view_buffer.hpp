#pragma once

#include "10_buffers/buffer.hpp"
#include "12_descriptors/set_allocator.hpp"
#include "17_uniform_buffers/blocks.hpp"

namespace steps {

/// A uniform buffer for the camera, which all frames in flight share, so that a command buffer that is
/// recorded once can use it. The GPU updates it with a command, between one frame's reads and the next.
class ViewBuffer {
public:
    explicit ViewBuffer(const Gpu& gpu);

    /// It has the block at binding 0, for vertex shaders.
    [[nodiscard]] vk::DescriptorSetLayout layout() const { return sets_.layout(); }
    [[nodiscard]] vk::DescriptorSet set() const { return set_; }

    /// Call it before rendering begins.
    void recordUpdate(const vk::raii::CommandBuffer& commands, const ViewBlock& view) const;

private:
    Buffer buffer_;
    SetAllocator sets_;
    vk::DescriptorSet set_;
};

} // namespace steps
