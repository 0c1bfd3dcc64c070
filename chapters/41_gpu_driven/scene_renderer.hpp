#pragma once

#include "18_depth_stencil/depth.hpp"
#include "41_gpu_driven/culler.hpp"
#include "41_gpu_driven/forest_sky.hpp"
#include "41_gpu_driven/texture_table.hpp"

namespace steps {

/// The features that GpuDrivenRenderer requires, and those that it uses where the GPU has them.
GpuExtras gpuDrivenExtras();

struct GpuDrivenSettings {
    CullSettings culling;
    /// Culls nothing anew, and draws the lists of the last frame that was not frozen.
    bool frozen = false;
    /// Gives each level of detail a color.
    bool showLods = false;
};

/// Culls and draws a scene. The commands of a frame do not depend on the number of objects.
class GpuDrivenRenderer {
public:
    static constexpr vk::Format depthFormat = vk::Format::eD32Sfloat;

    /// The scene is copied to the GPU, and is not needed afterward.
    GpuDrivenRenderer(const Gpu& gpu, const IndexedScene& scene, vk::Format colorFormat);

    /// Call it before the first frame, and while the GPU is idle.
    void resize(vk::Extent2D extent);

    /// The frame's image has to be chapter 22's blendTarget, since the late pass loads it.
    void record(const Frame& frame, const SceneView& view, const GpuDrivenSettings& settings = {}) const;

    [[nodiscard]] const Culler& culler() const { return culler_; }
    /// After a frame, it holds that frame's depth, in the layout eDepthAttachmentOptimal.
    [[nodiscard]] const Image& depth() const { return depth_.value().image; }

private:
    void recordPass(const Frame& frame, CullPass pass, const SceneView& view, bool showLods) const;

    const Gpu& gpu_;
    IndirectMethod method_;
    SceneBuffers buffers_;
    TextureTable textures_;
    std::optional<Attachment> depth_;
    DepthPyramid pyramid_;
    Culler culler_;
    SetAllocator objectSets_;
    vk::DescriptorSet objectSet_;
    vk::PushConstantRange range_;
    vk::raii::PipelineLayout layout_;
    vk::raii::Pipeline pipeline_;
    ForestSky sky_;
};

} // namespace steps
