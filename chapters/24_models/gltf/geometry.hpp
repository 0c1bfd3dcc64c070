// Converts the many forms that a primitive can have in a file to the one form that we draw.
#pragma once

#include "../model.hpp"
#include "materials.hpp"

namespace steps::gltf {

/// The accessor that has this name, or absent.
int attributeOf(const std::map<std::string, int>& attributes, const std::string& name);

/// What the primitive lacks keeps ModelVertex's defaults. It has to have positions.
std::vector<ModelVertex> readVertices(const Document& document, const tinygltf::Primitive& primitive,
                                      const Mapping& mapping);

/// Fills in the vertices' `occlusionUv`.
void addOcclusionUvs(const Document& document, const tinygltf::Primitive& primitive, const Mapping& mapping,
                     std::span<ModelVertex> vertices);

/// Fills in the vertices' `tangent`, morphed by these weights, if the primitive has tangents.
void addTangents(const Document& document, const tinygltf::Primitive& primitive,
                 const std::vector<double>& weights, std::span<ModelVertex> vertices);

struct IndexList {
    Topology topology = Topology::triangles;
    std::vector<std::uint32_t> indices;
};

/// Strips, fans and loops become lists. Every index is below `vertexCount`.
IndexList readIndexList(const Document& document, const tinygltf::Primitive& primitive,
                        std::size_t vertexCount);

} // namespace steps::gltf
