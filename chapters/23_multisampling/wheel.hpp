#pragma once

#include "17_uniform_buffers/solids.hpp"
#include "23_multisampling/multisampling.hpp"

namespace steps {

/// A slowly turning wheel of thin spokes, around a hub whose stripes are made by its shader.
class Wheel {
public:
    static constexpr std::uint32_t spokeCount = 40;

    Wheel(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight, std::uint32_t wantedSamples);

    [[nodiscard]] std::uint32_t sampleCount() const { return target_.sampleCount(); }

    /// Call it while the GPU is idle.
    void resize(vk::Extent2D extent) { target_.resize(extent); }
    /// Draws in `area` of the frame's image, as a colorTarget. `sampleShading` is ignored on a GPU that lacks
    /// it.
    void record(const Frame& frame, const OrbitCamera& camera, vk::Rect2D area, bool sampleShading);

private:
    MultisampleTarget target_;
    Mesh square_;
    Mesh cube_;
    SolidRenderer renderer_;
    vk::raii::Pipeline spokes_{nullptr};
    vk::raii::Pipeline stripes_{nullptr};
    vk::raii::Pipeline stripesBySample_{nullptr};
};

} // namespace steps
