// The lights of the extension KHR_lights_punctual.
#pragma once

#include "../model.hpp"
#include "nodes.hpp"

namespace steps::gltf {

/// One light for each node of the scene that has one, up to mostLights. Every number in them is finite.
std::vector<PunctualLight> readLights(const Document& document, const NodeTree& tree,
                                      std::vector<std::string>& notices);

} // namespace steps::gltf
