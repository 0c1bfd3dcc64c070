#pragma once

#include "17_uniform_buffers/solids.hpp"
#include "18_depth_stencil/depth.hpp"
#include "21_image_views/views.hpp"

#include <array>
#include <optional>
#include <vector>

namespace steps {

struct LakeSwitches {
    bool srgb = true;
    bool swizzle = false;
    bool levelRanges = true;
    bool showLayers = false;
};

/// A skybox, and three spheres whose reflections are more and more blurred. All come from views of one image.
class Lake {
public:
    Lake(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight);

    /// Call it while the GPU is idle.
    void resize(vk::Extent2D extent);
    /// Uses the frame's image as a colorTarget.
    void record(const Frame& frame, const OrbitCamera& camera, const LakeSwitches& switches);

private:
    /// The sets for one format and one swizzle.
    struct ViewSets {
        /// Cube views, from the sharpest to the most blurred.
        std::array<vk::DescriptorSet, 3> cubes;
        vk::DescriptorSet layers;
    };

    vk::DescriptorSet addView(const ViewRequest& request);
    ViewSets addViewSets(vk::Format format, const vk::ComponentMapping& swizzle);
    [[nodiscard]] vk::raii::Pipeline createPipeline(std::span<const std::uint32_t> fragmentShader,
                                                    vk::Format targetFormat, vk::CullModeFlags culled) const;
    void drawLayers(const Frame& frame, vk::DescriptorSet layers);

    const Gpu& gpu_;
    vk::Format depthFormat_;
    std::optional<Attachment> depth_;
    Image sky_;
    std::vector<vk::raii::ImageView> views_;
    vk::raii::Sampler sampler_;
    SetAllocator allocator_;
    std::vector<ViewSets> viewSets_;
    Mesh cube_;
    Mesh sphere_;
    Mesh square_;
    vk::PushConstantRange layerRange_;
    SolidRenderer renderer_;
    vk::raii::Pipeline skyPipeline_;
    vk::raii::Pipeline mirrorPipeline_;
    vk::raii::Pipeline layerPipeline_;
};

} // namespace steps
