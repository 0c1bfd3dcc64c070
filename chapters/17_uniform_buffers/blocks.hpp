// The uniform blocks of shaders/17_uniform_buffers, as C++ sees them.
#pragma once

#include "17_uniform_buffers/camera.hpp"

#include <cstddef>

namespace steps {

// [begin blocks]
struct Light {
    /// The unit vector that points toward the light.
    alignas(16) glm::vec3 direction;
    alignas(16) glm::vec3 color;
    /// The ambient light, which reaches every surface whichever way it faces.
    float ambient = 0;
};

struct ViewBlock {
    glm::mat4 worldToClip;
    alignas(16) glm::vec3 eye;
    Light sun;
};

struct ObjectBlock {
    glm::mat4 objectToWorld;
    glm::vec4 color{1};
};

// Nothing else compares these structs with the shaders' blocks.
static_assert(offsetof(Light, color) == 16 && offsetof(Light, ambient) == 28);
static_assert(offsetof(ViewBlock, eye) == 64 && offsetof(ViewBlock, sun) == 80);
static_assert(offsetof(ObjectBlock, color) == 64);
// [end blocks]

/// The view block for this camera, with the sun that lights every chapter's scene.
inline ViewBlock describeView(const OrbitCamera& camera, vk::Extent2D extent) {
    return {
        .worldToClip = camera.viewToClip(extent) * camera.worldToView(),
        .eye = camera.eye(),
        .sun = {.direction = glm::vec3{-2, 6, 3} / 7.0f, .color = {0.9f, 0.85f, 0.75f}, .ambient = 0.16f},
    };
}

} // namespace steps
