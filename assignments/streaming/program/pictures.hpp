#pragma once

#include "common/png.hpp"

#include <string>

namespace steps {

/// Pictures hang in square cells, row by row, each in its cell's top left corner.
struct Wall {
    static constexpr std::uint32_t columns = 4;
    std::uint32_t cell = 0;
    std::vector<Picture> pictures;
};

/// In all scenes but "large", a cell is 30 pixels wide, and there are eight.
Wall makeWall(const std::string& scene, std::uint32_t seed);

} // namespace steps
