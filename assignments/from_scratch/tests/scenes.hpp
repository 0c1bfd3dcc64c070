// The scenes that the tests give a program, as the brief describes them.
#pragma once

#include "common/png.hpp"
#include "oracles/vec.hpp"

#include <string>
#include <vector>

namespace steps::test {

struct SceneVertex {
    Vec position;
    Vec normal;
    double u = 0;
    double v = 0;
};

struct SceneObject {
    std::size_t texture = 0;
    Vec position;
    double scale = 1;
    double angle = 0;
    double spin = 0;
};

struct SceneFile {
    Vec background;
    Vec eye;
    Vec target;
    double fieldOfView = 45;
    Vec sun;
    double ambient = 1;
    std::vector<SceneVertex> vertices;
    std::vector<std::uint32_t> indices;
    std::vector<Picture> textures;
    std::vector<SceneObject> objects;
};

/// Each of shape, lighting, texture, depth and motion shows that one thing. whole has them all, and still has
/// all but motion.
SceneFile makeScene(const std::string& kind, std::uint32_t seed);

std::string textOf(const SceneFile& scene, std::uint32_t windowWidth, std::uint32_t windowHeight);

} // namespace steps::test
