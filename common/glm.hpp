// glm, whose vectors and matrices work as GLSL's do.
#pragma once

#include "common/color.hpp"

#include <glm/glm.hpp>
#include <glm/gtc/constants.hpp>
#include <glm/gtc/matrix_transform.hpp>

namespace steps {

inline glm::vec4 toVec4(Color color, float alpha = 1) {
    return {color.red, color.green, color.blue, alpha};
}

} // namespace steps
