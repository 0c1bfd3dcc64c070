// The parts of the tower that do not depend on how descriptors are handled.
#pragma once

#include "17_uniform_buffers/solids.hpp"

namespace steps {

/// A vertex buffer of Block, for binding 1.
Buffer uploadBlocks(const Gpu& gpu, std::uint32_t count);

/// For tower.vert: a cube's SolidVertex in binding 0, and a Block for each instance in binding 1.
vk::PipelineVertexInputStateCreateInfo blockVertexInput();

inline ObjectBlock towerFloor() {
    return {placeAt({0, -0.2f, 0}, {8, 0.4f, 8}), {0.12f, 0.12f, 0.14f, 1}};
}

} // namespace steps
