#include "lights.hpp"

#include <glm/gtc/type_ptr.hpp>

#include <algorithm>

namespace steps::gltf {
namespace {

LightType lightTypeOf(const std::string& name) {
    if (name == "directional") {
        return LightType::directional;
    }
    if (name == "point") {
        return LightType::point;
    }
    if (name == "spot") {
        return LightType::spot;
    }
    throw Error{fmt::format("a light has the type '{}', which glTF lacks", tidy(name))};
}

PunctualLight placeLight(const tinygltf::Light& source, const glm::dmat4& toScene) {
    const std::vector<double> color = source.color.empty() ? std::vector(3, 1.0) : source.color;
    requireNumbers(color, 3, "a light's color");
    requireNumbers({source.intensity, source.range}, 2, "a light's intensity and range");
    requireNumbers({&toScene[0][0], &toScene[0][0] + 16}, 16, "a light's place in the scene");
    // A light shines along its node's -z axis. The node's scale changes neither its intensity nor its range.
    const glm::dvec3 forward{-toScene[2]};
    const double outer = std::clamp(source.spot.outerConeAngle, 0.0, glm::half_pi<double>());
    return {
        .type = lightTypeOf(source.type),
        .position = toScene[3],
        .direction = glm::length(forward) > 0 ? glm::normalize(forward) : PunctualLight{}.direction,
        .color = glm::clamp(glm::make_vec3(color.data()), 0.0, 1.0),
        .intensity = static_cast<float>(std::max(source.intensity, 0.0)),
        .range = static_cast<float>(std::max(source.range, 0.0)),
        .innerConeAngle = static_cast<float>(std::clamp(source.spot.innerConeAngle, 0.0, outer)),
        .outerConeAngle = static_cast<float>(outer),
    };
}

} // namespace

std::vector<PunctualLight> readLights(const Document& document, const NodeTree& tree,
                                      std::vector<std::string>& notices) {
    std::vector<PunctualLight> lights;
    for (const int node : tree.shown) {
        const tinygltf::ExtensionMap& extensions = document.nodes[node].extensions;
        if (const auto found = extensions.find("KHR_lights_punctual"); found != extensions.end()) {
            const int index = wholeNumberIn(found->second, "light");
            lights.push_back(placeLight(itemAt(document.lights, index, "light"), tree.toScene[node]));
        }
    }
    if (lights.size() > mostLights) {
        notices.push_back(
            fmt::format("only the first {} of its {} lights are used", mostLights, lights.size()));
        lights.resize(mostLights);
    }
    return lights;
}

} // namespace steps::gltf
