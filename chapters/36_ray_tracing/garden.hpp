// The scene, as plain data. There is no Vulkan here.
#pragma once

#include "common/glm.hpp"

#include <vector>

namespace steps {

/// Both reach from -1 to 1 along each axis. The gem is an octahedron.
enum class Shape { cube, gem };

/// The enum's value is the index of the hit group that shades the object.
enum class MaterialKind { matte, mirror };

struct SceneObject {
    Shape shape = Shape::cube;
    MaterialKind material = MaterialKind::matte;
    glm::vec3 color{1};
    glm::vec3 center{0};
    glm::vec3 scale{1};
    /// The speed of rotation around the y axis, in radians a second. It is also the angle at the start.
    float spin = 0;

    [[nodiscard]] glm::mat4 toWorld(double seconds) const;
};

/// Three corners for each triangle, counterclockwise as seen from outside.
std::vector<glm::vec3> cornersOf(Shape shape);

/// A mirror gem, among pillars on a tiled floor.
std::vector<SceneObject> makeGarden();

} // namespace steps
