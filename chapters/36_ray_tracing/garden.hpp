// The scene, as plain data. There is no Vulkan here.
#pragma once

#include "common/glm.hpp"

#include <vector>

namespace steps {

/// Both reach from -1 to 1 along each axis. The gem is an octahedron.
enum class Solid { cube, gem };

/// Its value is the number of the hit group.
enum class Surface { matte, mirror };

struct Thing {
    Solid shape = Solid::cube;
    Surface surface = Surface::matte;
    glm::vec3 color{1};
    glm::vec3 center{0};
    glm::vec3 scale{1};
    /// Around the y axis, in radians a second, from an angle of `spin` at the start.
    float spin = 0;

    [[nodiscard]] glm::mat4 toWorld(double seconds) const;
};

/// Three corners for each triangle, counterclockwise as seen from outside.
std::vector<glm::vec3> cornersOf(Solid shape);

/// A mirror gem, among pillars on a tiled floor.
std::vector<Thing> makeGarden();

} // namespace steps
