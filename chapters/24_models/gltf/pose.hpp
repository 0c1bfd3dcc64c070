// Reads skins and morph targets, and puts a model that will not be animated into its rest pose.
#pragma once

#include "../model.hpp"
#include "accessors.hpp"
#include "nodes.hpp"

namespace steps::gltf {

/// One matrix for each joint of the skin.
std::vector<glm::mat4> readInverseBinds(const Document& document, const tinygltf::Skin& skin);

struct JointWeight {
    std::size_t joint = 0;
    double weight = 0;
};

/// A primitive's JOINTS and WEIGHTS attributes.
class JointWeights {
public:
    JointWeights(const Document& document, const tinygltf::Primitive& primitive, std::size_t vertexCount,
                 std::size_t jointCount);

    /// Those with a weight above 0. It throws for a joint that the skin lacks.
    [[nodiscard]] std::vector<JointWeight> of(std::size_t vertex) const;

private:
    /// Each set has four joints for a vertex, and their weights.
    std::vector<std::pair<Numbers, Numbers>> sets_;
    std::size_t jointCount_;
};

/// Adds each morph target, which is a list of offsets, by its weight.
void applyMorphs(const Document& document, const tinygltf::Primitive& primitive,
                 const std::vector<double>& weights, std::span<ModelVertex> vertices);

/// Moves each vertex with the nodes that serve as its joints. The result is in the scene's space.
/// Returns whether the joints mirror the first vertex, as chapter 40 decides a primitive's winding.
bool applySkin(const Document& document, const tinygltf::Primitive& primitive, int skin, const NodeTree& tree,
               std::span<ModelVertex> vertices);

} // namespace steps::gltf
