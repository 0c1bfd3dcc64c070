#pragma once

#include "25_render_passes/courtyard.hpp"
#include "25_render_passes/gbuffer.hpp"

namespace steps {

/// Call it while rendering. Later draws can then read, as input attachments, what earlier draws wrote to the
/// color attachments at the same pixel.
void recordLocalReadBarrier(const vk::raii::CommandBuffer& commands);

/// Whether the GPU can run a LocalReadPass. It prints a notice if only a limit stands in the way.
bool canUseLocalRead(const Gpu& gpu);

/// Chapter 25's courtyard in one pass of dynamic rendering.
class LocalReadPass {
public:
    LocalReadPass(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight);

    /// Call it while the GPU has no frame in flight.
    void resize(vk::Extent2D extent);
    /// Uses the frame's image as a colorTarget.
    void record(const Frame& frame, const OrbitCamera& camera, std::uint32_t lampCount);

private:
    void begin(const Frame& frame) const;

    const Gpu& gpu_;
    vk::Format depthFormat_;
    SetAllocator allocator_;
    vk::DescriptorSet inputs_;
    Courtyard courtyard_;
    vk::raii::Pipeline surfaces_{nullptr};
    vk::raii::Pipeline lamps_{nullptr};
    vk::raii::Pipeline exposure_{nullptr};
    /// The color attachments that shaders read, in the order of their indices.
    std::vector<Attachment> gbuffer_;
    std::optional<Attachment> depth_;
};

} // namespace steps
