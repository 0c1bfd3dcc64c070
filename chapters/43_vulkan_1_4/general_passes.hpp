#pragma once

#include "25_render_passes/courtyard.hpp"
#include "25_render_passes/gbuffer.hpp"

namespace steps {

/// Chapter 25's SeparatePasses, with the whole G-buffer always in the layout eGeneral. That is valid on any
/// GPU, but only one with the feature set `unifiedLayouts` promises that it is no slower.
class GeneralPasses {
public:
    GeneralPasses(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight);

    /// Call it while the GPU has no frame in flight.
    void resize(vk::Extent2D extent);
    /// Uses the frame's image as a colorTarget.
    void record(const Frame& frame, const OrbitCamera& camera, std::uint32_t lampCount);

private:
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
