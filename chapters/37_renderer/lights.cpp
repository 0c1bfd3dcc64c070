#include "37_renderer/lights.hpp"

#include <algorithm>
#include <cmath>

namespace steps {
namespace {

/// A file may hold any number. The shader can square one of this size, and the result fits in a float.
constexpr double largestNumber = 1e15;

} // namespace

// [begin to-world]
WorldLight toWorld(const PunctualLight& light, const glm::dmat4& modelToWorld, float strength) {
    const glm::dmat3 axes{modelToWorld};
    const glm::dvec3 direction = axes * light.direction;
    WorldLight result{.direction = glm::length(direction) > 0 ? glm::normalize(direction) : light.direction,
                      .directional = light.type == LightType::directional};
    // reflectance() gives pi times the BRDF, so the light is divided by pi.
    double intensity = double{strength} * light.intensity / glm::pi<double>();
    if (light.type != LightType::directional) {
        const glm::dvec3 position = modelToWorld * glm::dvec4{light.position, 1};
        result.position = glm::clamp(position, -largestNumber, largestNumber);
        // At twice the size, each distance doubles, so the same look needs four times the intensity.
        const double scale = std::cbrt(std::abs(glm::determinant(axes)));
        intensity *= scale * scale;
        if (const double range = scale * light.range; range > 0) {
            result.inverseRange = static_cast<float>(std::min(1 / range, largestNumber));
        }
    }
    if (light.type == LightType::spot) {
        const float outer = std::cos(light.outerConeAngle);
        result.coneScale = 1 / std::max(std::cos(light.innerConeAngle) - outer, 0.001f);
        result.coneOffset = -outer * result.coneScale;
    }
    result.color = light.color * static_cast<float>(std::clamp(intensity, 0.0, largestNumber));
    return result;
}
// [end to-world]

void ModelLights::fill(LightingBlock& block, std::span<const ModelInstance> instances, float strength) const {
    for (const ModelInstance& instance : instances) {
        for (const PunctualLight& light : lights_.at(instance.model)) {
            if (block.lightCount == mostLights) {
                return;
            }
            block.lights.at(block.lightCount++) = toWorld(light, instance.transform, strength);
        }
    }
}

} // namespace steps
