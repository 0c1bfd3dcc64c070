#pragma once

#include "05_device/gpu.hpp"
#include "41_gpu_driven/scene_view.hpp"

namespace steps {

/// Fills the pixels whose reversed depth is still 0.
class ForestSky {
public:
    ForestSky(const Gpu& gpu, vk::Format colorFormat, vk::Format depthFormat);

    /// Call it while rendering, after everything else. It binds a pipeline of its own.
    void draw(const vk::raii::CommandBuffer& commands, const SceneView& view) const;

private:
    vk::PushConstantRange range_;
    vk::raii::PipelineLayout layout_;
    vk::raii::Pipeline pipeline_{nullptr};
};

} // namespace steps
