// We play no animation, but a model that has some must still be put into its rest pose.
#pragma once

#include "../model.hpp"
#include "nodes.hpp"

namespace steps::gltf {

/// Adds each morph target, which is a list of offsets, by its weight.
void applyMorphs(const Document& document, const tinygltf::Primitive& primitive,
                 const std::vector<double>& weights, std::span<ModelVertex> vertices);

/// Moves each vertex with the nodes that serve as its joints. The result is in the scene's space.
void applySkin(const Document& document, const tinygltf::Primitive& primitive, int skin, const NodeTree& tree,
               std::span<ModelVertex> vertices);

} // namespace steps::gltf
