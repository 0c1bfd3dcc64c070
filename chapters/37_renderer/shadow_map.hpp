#pragma once

#include "18_depth_stencil/depth.hpp"
#include "24_models/model_renderer.hpp"

namespace steps {

/// An orthographic view and projection, which sees the ball of radius 1 around the origin from the sun.
glm::mat4 sunMatrix(glm::vec3 toSun);

/// The depth image of the shadow pass, the sun's view of the scene, and the draws that cast shadows.
class ShadowMap {
public:
    static constexpr vk::Extent2D extent{.width = 2048, .height = 2048};

    /// `layout` is the ModelRenderer's.
    ShadowMap(const Gpu& gpu, vk::PipelineLayout layout);

    /// Fits the sun's view around a scene, and chooses the casters. It records no commands.
    void update(const DrawList& scene, glm::vec3 toSun, bool castShadows);

    [[nodiscard]] vk::Image image() const { return *depth_.image.handle; }
    [[nodiscard]] vk::ImageView view() const { return *depth_.view; }
    [[nodiscard]] const glm::mat4& worldToClip() const { return worldToClip_; }
    /// Half of the width that the map covers, in the world.
    [[nodiscard]] float radius() const { return radius_; }
    /// For ModelRenderer::record. Their pipelines write only depth.
    [[nodiscard]] std::span<const Draw> casters() const { return casters_; }

private:
    Attachment depth_;
    vk::raii::Pipeline opaquePipeline_;
    vk::raii::Pipeline maskPipeline_;
    glm::mat4 worldToClip_{1};
    float radius_ = 1;
    std::vector<Draw> casters_;
};

} // namespace steps
