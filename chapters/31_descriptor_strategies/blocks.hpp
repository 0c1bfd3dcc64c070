// Where the tower's blocks stand, and what is painted on them. There is no Vulkan here.
#pragma once

#include "common/glm.hpp"
#include "common/png.hpp"

#include <vector>

namespace steps {

constexpr std::uint32_t pictureCount = 40;

/// No two blocks in a row have the same picture.
constexpr std::uint32_t pictureOf(std::uint32_t block) {
    return block % pictureCount;
}

/// As in tower.vert.
struct Block {
    glm::vec3 center;
    float side = 0;
    /// The x and z of the direction that its front faces.
    glm::vec2 outward;
    std::uint32_t picture = 0;
};

/// Rings, from the ground up. More blocks are smaller, so that the tower keeps its size.
std::vector<Block> stackBlocks(std::uint32_t count);

/// A pattern like a kaleidoscope's, and another for each number.
Picture paintTile(std::uint32_t number);

} // namespace steps
