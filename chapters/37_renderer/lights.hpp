// Brings the models' own lights into the world, in the form that punctual.glsl reads.
#pragma once

#include "24_models/model_renderer.hpp"

#include <array>

namespace steps {

// [begin block]
/// One light in the world. The defaults describe a light with no range and no cone.
struct alignas(16) WorldLight {
    glm::vec3 position{0};
    float inverseRange = 0;
    glm::vec3 direction{0};
    float coneScale = 0;
    /// The color times the intensity, on the same scale as the sun's color.
    glm::vec3 color{0};
    float coneOffset = 1;
    vk::Bool32 directional = VK_FALSE;
};

/// The uniform block of set 3.
struct LightingBlock {
    glm::mat4 worldToShadow{1};
    std::uint32_t lightCount = 0;
    std::array<WorldLight, mostLights> lights{};
};
// [end block]

/// Moves a light with its model. A model that is scaled stays as bright as it was.
WorldLight toWorld(const PunctualLight& light, const glm::dmat4& modelToWorld, float strength);

/// The lights of each model that a renderer has.
class ModelLights {
public:
    /// Call it once for each model, in the order of their ids.
    void add(const Model& model) { lights_.push_back(model.lights); }

    /// Adds the lights of these instances, in order, until the block is full.
    void fill(LightingBlock& block, std::span<const ModelInstance> instances, float strength) const;

private:
    std::vector<std::vector<PunctualLight>> lights_;
};

} // namespace steps
