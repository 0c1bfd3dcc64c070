#pragma once

#include "41_gpu_driven/depth_pyramid.hpp"
#include "41_gpu_driven/draw_list.hpp"
#include "41_gpu_driven/scene_buffers.hpp"
#include "41_gpu_driven/scene_view.hpp"

namespace steps {

/// The early pass takes the objects that were visible in the last frame, and the late pass takes the rest.
enum class CullPass : std::uint32_t { early, late };

struct CullSettings {
    bool frustum = true;
    bool occlusion = true;
    /// The error that a level of detail may have, in pixels. With 0, every object gets level 0.
    float lodError = 2;
};

/// Decides on the GPU which objects to draw, and at which level of detail.
class Culler {
public:
    /// `buffers` holds the scene, and has to outlive this.
    Culler(const Gpu& gpu, const IndexedScene& scene, const SceneBuffers& buffers);

    /// Call it after each DepthPyramid::watch(), while the GPU is idle.
    void watch(const DepthPyramid& pyramid);

    /// Fills one pass's list, with every barrier up to its draws. Give both passes of a frame the same view
    /// and settings. For occlusion culling, fill the pyramid between them.
    void record(const vk::raii::CommandBuffer& commands, CullPass pass, const SceneView& view,
                const CullSettings& settings) const;

    /// It keeps its contents until that pass is recorded again.
    [[nodiscard]] const IndirectDrawList& list(CullPass pass) const {
        return lists_[static_cast<std::size_t>(pass)];
    }

private:
    const Gpu& gpu_;
    std::uint32_t objectCount_;
    vk::Extent2D extent_;
    /// A word for each object: 1 if the last late pass found it visible.
    Buffer visibility_;
    std::array<IndirectDrawList, 2> lists_;
    Kernel cull_;
    Kernel pack_;
    std::array<vk::DescriptorSet, 2> cullSets_;
    std::array<vk::DescriptorSet, 2> packSets_;
};

} // namespace steps
