#include "shadow_map/shadows.hpp"

#include <cmath>

namespace steps {

glm::mat4 Block::cubeToWorld() const {
    return glm::scale(glm::rotate(glm::translate(glm::mat4{1}, center), angle, axis), size);
}

Sun Yard::sunAt(double seconds) const {
    const double around = sunAngle + sunSpeed * seconds;
    const glm::vec3 toward = glm::normalize(glm::vec3{std::sin(around), 0.8, std::cos(around)});
    const glm::vec3 right = glm::normalize(glm::cross({0, 1, 0}, toward));
    return {.right = right, .up = glm::cross(toward, right), .toward = toward};
}

} // namespace steps
