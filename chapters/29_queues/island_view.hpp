#pragma once

#include "18_depth_stencil/depth.hpp"
#include "29_queues/island.hpp"

namespace steps {

/// The depth buffer and the uniform buffers for drawing the island. Each queue that draws needs its own.
class IslandView {
public:
    IslandView(const Gpu& gpu, const Island& island, vk::Format targetFormat, std::size_t slots);

    [[nodiscard]] vk::Format depthFormat() const { return depthFormat_; }

    /// Call it before the first frame, and with each new size, while the GPU is idle.
    void resize(vk::Extent2D extent);
    /// Begins rendering to the frame's colorTarget, and draws. End with commands.endRendering().
    void begin(const Frame& frame, const OrbitCamera& camera, std::uint64_t arrived);

private:
    const Gpu& gpu_;
    const Island& island_;
    vk::Format depthFormat_;
    SolidRenderer renderer_;
    vk::raii::Pipeline pipeline_{nullptr};
    std::optional<Attachment> depth_;
};

} // namespace steps
