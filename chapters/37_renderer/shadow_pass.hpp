#pragma once

#include "37_renderer/cast.hpp"

namespace steps {

/// From the world to clip space, for a camera that sees the ball of radius 1 along the sun's parallel rays.
glm::mat4 sunMatrix(glm::vec3 toSun);

/// Notes how far the sun's light gets.
class ShadowPass {
public:
    /// `layout` has the view in set 0, and the cast's set and push constants. It has to outlive this.
    ShadowPass(const Gpu& gpu, const Cast& cast, vk::PipelineLayout layout);

    [[nodiscard]] vk::ImageView map() const { return *map_.view; }

    /// Set 0 has to have the sun's view. It leaves the map `sampled`. With a null cast, nothing casts a
    /// shadow.
    void record(const vk::raii::CommandBuffer& commands, const Cast* cast) const;

private:
    vk::PipelineLayout layout_;
    Attachment map_;
    PipelinesByKind pipelines_;
};

} // namespace steps
