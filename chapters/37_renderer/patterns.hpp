// Procedural textures for the terrace. There is no Vulkan here.
#pragma once

#include "common/glm.hpp"
#include "common/png.hpp"

#include <functional>

namespace steps {

/// Gives the height at each uv of a repeating texture. A height of 1 equals the texture's width.
using HeightMap = std::function<float(glm::vec2)>;

/// Turns a height map into a normal map. As in glTF, red points right, green up, and blue out of it.
Picture paintNormals(std::uint32_t side, const HeightMap& height);

// Four by four paving stones, light and dark, of which the dark ones are polished.
float pavingHeight(glm::vec2 at);
Picture paintPavingColors();
Picture paintPavingRoughness();

/// The grooves of a column.
float flutedHeight(glm::vec2 at);
/// The dents of a hammer.
float hammeredHeight(glm::vec2 at);

} // namespace steps
