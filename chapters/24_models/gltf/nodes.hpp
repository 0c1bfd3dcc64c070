#pragma once

#include "common/glm.hpp"
#include "document.hpp"

namespace steps::gltf {

struct NodeTree {
    /// For every node of the file, with all its parents' transforms applied.
    std::vector<glm::dmat4> toScene;
    /// Those of the file's main scene. Where it has no scene, all of them.
    std::vector<int> shown;
};

/// Throws where the nodes do not form trees.
NodeTree placeNodes(const Document& document);

} // namespace steps::gltf
