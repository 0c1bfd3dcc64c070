#pragma once

#include "24_models/first_person_camera.hpp"

namespace steps {

/// A camera, as the shaders get it in their push constants.
struct SceneView {
    /// Depth is reversed: 1 on the near plane, and 0 on the far plane.
    glm::mat4 worldToClip{1};
    glm::vec3 eye{0};
    /// How many pixels one unit of length covers, at a distance of 1.
    float pixelsPerUnit = 1;
};

/// With reversed depth, the greater value is nearer. Clear the depth buffer to 0.
constexpr vk::PipelineDepthStencilStateCreateInfo greatestWins{
    .depthTestEnable = VK_TRUE,
    .depthWriteEnable = VK_TRUE,
    .depthCompareOp = vk::CompareOp::eGreater,
};

SceneView describeSceneView(FirstPersonCamera camera, vk::Extent2D extent);

} // namespace steps
