#include "deferred_lights/gallery.hpp"

#include <cmath>

namespace steps {

glm::mat4 Block::cubeToWorld() const {
    const glm::mat4 moved = glm::translate(glm::mat4{1}, center);
    return glm::scale(glm::rotate(moved, angle, axis), size);
}

std::vector<Lamp> Gallery::lampsAt(double seconds) const {
    std::vector<Lamp> moved = lamps;
    for (Lamp& lamp : moved) {
        const auto angle = static_cast<float>(std::fmod(lamp.speed * seconds, glm::two_pi<double>()));
        lamp.position = glm::mat3{glm::rotate(glm::mat4{1}, angle, {0, 1, 0})} * lamp.position;
    }
    return moved;
}

} // namespace steps
