// Pictures for the terrace, painted by code. There is no Vulkan here.
#pragma once

#include "common/glm.hpp"
#include "common/png.hpp"

#include <functional>

namespace steps {

/// Gives a height for each point of a unit square that repeats, in the same unit.
using Relief = std::function<float(glm::vec2)>;

/// Its slopes as glTF's normal map: red to the right, green upward, and blue out of the picture.
Picture paintNormals(std::uint32_t side, const Relief& relief);

// Four by four paving stones, light and dark, of which the dark ones are polished.
float pavingRelief(glm::vec2 at);
Picture paintPavingColors();
Picture paintPavingRoughness();

/// The grooves of a column.
float flutedRelief(glm::vec2 at);
/// The dents of a hammer.
float hammeredRelief(glm::vec2 at);

} // namespace steps
