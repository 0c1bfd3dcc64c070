#pragma once

#include "25_render_passes/courtyard.hpp"
#include "25_render_passes/gbuffer.hpp"

namespace steps {

/// The same picture as Subpasses, by dynamic rendering: each step stores what the next reads as a texture.
class SeparatePasses {
public:
    SeparatePasses(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight);

    /// Call it while the GPU is idle.
    void resize(vk::Extent2D extent);
    /// Uses the frame's image as a colorTarget.
    void record(const Frame& frame, const OrbitCamera& camera, std::uint32_t lampCount);

private:
    void recordSurfaces(const Frame& frame, const GBuffer& gbuffer);
    void recordLamps(const Frame& frame, const GBuffer& gbuffer) const;

    const Gpu& gpu_;
    vk::Format depthFormat_;
    vk::raii::Sampler sampler_;
    SetAllocator allocator_;
    vk::DescriptorSet inputs_;
    Courtyard courtyard_;
    vk::raii::Pipeline surfaces_;
    vk::raii::Pipeline lamps_;
    vk::raii::Pipeline exposure_;
    std::optional<GBuffer> gbuffer_;
};

} // namespace steps
