#include "oracle.hpp"

#include "../program/pictures.hpp"

namespace steps::test {

Scene expectedWall(const Shot& shot, std::uint32_t seed, const Picture& /*actual*/) {
    return [wall = makeWall(shot.scene, seed)](double x, double y) {
        const auto column = static_cast<std::size_t>(x / wall.cell);
        const auto row = static_cast<std::size_t>(y / wall.cell);
        const Picture& picture = wall.pictures.at(row * Wall::columns + column);
        const Vec within{std::fmod(x, wall.cell), std::fmod(y, wall.cell), 0};
        return within.x < picture.width && within.y < picture.height ? lightAt(picture, within.x, within.y)
                                                                     : nightLight;
    };
}

} // namespace steps::test
