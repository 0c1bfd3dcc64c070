#include "geometry.hpp"

#include "accessors.hpp"

#include <numeric>

namespace steps::gltf {
namespace {

using Indices = std::vector<std::uint32_t>;

// [begin triangles]
Indices trianglesOfStrip(const Indices& strip) {
    Indices list;
    for (std::size_t first = 0; first + 2 < strip.size(); ++first) {
        // Every second triangle would wind the other way, so two of its corners change places.
        const std::size_t odd = first % 2;
        list.insert(list.end(), {strip[first], strip[first + 1 + odd], strip[first + 2 - odd]});
    }
    return list;
}

Indices trianglesOfFan(const Indices& fan) {
    Indices list;
    for (std::size_t first = 1; first + 1 < fan.size(); ++first) {
        list.insert(list.end(), {fan[first], fan[first + 1], fan[0]});
    }
    return list;
}
// [end triangles]

Indices linesOfStrip(const Indices& strip, bool closed) {
    Indices list;
    for (std::size_t first = 0; first + (closed ? 0 : 1) < strip.size(); ++first) {
        list.insert(list.end(), {strip[first], strip[(first + 1) % strip.size()]});
    }
    return list;
}

IndexList toList(int mode, Indices indices) {
    switch (mode) {
    case TINYGLTF_MODE_POINTS:
        return {Topology::points, std::move(indices)};
    case TINYGLTF_MODE_LINE:
        indices.resize(indices.size() / 2 * 2);
        return {Topology::lines, std::move(indices)};
    case TINYGLTF_MODE_LINE_LOOP:
    case TINYGLTF_MODE_LINE_STRIP:
        return {Topology::lines, linesOfStrip(indices, mode == TINYGLTF_MODE_LINE_LOOP)};
    case TINYGLTF_MODE_TRIANGLES:
        indices.resize(indices.size() / 3 * 3);
        return {Topology::triangles, std::move(indices)};
    case TINYGLTF_MODE_TRIANGLE_STRIP:
        return {Topology::triangles, trianglesOfStrip(indices)};
    case TINYGLTF_MODE_TRIANGLE_FAN:
        return {Topology::triangles, trianglesOfFan(indices)};
    default:
        throw Error{fmt::format("a primitive has the mode {}, which glTF lacks", mode)};
    }
}

} // namespace

int attributeOf(const std::map<std::string, int>& attributes, const std::string& name) {
    const auto found = attributes.find(name);
    return found == attributes.end() ? absent : found->second;
}

std::vector<ModelVertex> readVertices(const Document& document, const tinygltf::Primitive& primitive,
                                      const Mapping& mapping) {
    const Numbers positions = readNumbers(document, attributeOf(primitive.attributes, "POSITION"),
                                          {TINYGLTF_TYPE_VEC3}, "POSITION");
    const auto readIfThere = [&](const std::string& name, std::initializer_list<int> types) {
        const int accessor = attributeOf(primitive.attributes, name);
        return accessor == absent ? Numbers{}
                                  : readAttribute(document, accessor, types, name, positions.size());
    };
    const Numbers normals = readIfThere("NORMAL", {TINYGLTF_TYPE_VEC3});
    const Numbers uvs = readIfThere(fmt::format("TEXCOORD_{}", mapping.set), {TINYGLTF_TYPE_VEC2});
    const Numbers colors = readIfThere("COLOR_0", {TINYGLTF_TYPE_VEC3, TINYGLTF_TYPE_VEC4});

    std::vector<ModelVertex> vertices(positions.size());
    for (std::size_t index = 0; index < vertices.size(); ++index) {
        ModelVertex& vertex = vertices[index];
        vertex.position = positions[index];
        vertex.normal = normals.values.empty() ? vertex.normal : glm::vec3{normals[index]};
        vertex.uv = uvs.values.empty() ? vertex.uv : mapping.transform * glm::vec3{glm::vec2{uvs[index]}, 1};
        vertex.color = colors.values.empty() ? vertex.color : colors[index];
    }
    return vertices;
}

void addOcclusionUvs(const Document& document, const tinygltf::Primitive& primitive, const Mapping& mapping,
                     std::span<ModelVertex> vertices) {
    const std::string name = fmt::format("TEXCOORD_{}", mapping.set);
    if (const int accessor = attributeOf(primitive.attributes, name); accessor != absent) {
        const Numbers uvs = readAttribute(document, accessor, {TINYGLTF_TYPE_VEC2}, name, vertices.size());
        for (std::size_t index = 0; index < vertices.size(); ++index) {
            vertices[index].occlusionUv = mapping.transform * glm::vec3{glm::vec2{uvs[index]}, 1};
        }
    }
}

void addTangents(const Document& document, const tinygltf::Primitive& primitive,
                 const std::vector<double>& weights, std::span<ModelVertex> vertices) {
    const int accessor = attributeOf(primitive.attributes, "TANGENT");
    // glTF says to ignore the tangents of a primitive that has no normals.
    if (accessor == absent || attributeOf(primitive.attributes, "NORMAL") == absent) {
        return;
    }
    Numbers tangents = readAttribute(document, accessor, {TINYGLTF_TYPE_VEC4}, "TANGENT", vertices.size());
    for (std::size_t target = 0; target < std::min(weights.size(), primitive.targets.size()); ++target) {
        const int morph = attributeOf(primitive.targets[target], "TANGENT");
        if (morph == absent || weights[target] == 0) {
            continue;
        }
        // A morph target has three numbers for each tangent, since it cannot change the handedness.
        const Numbers offsets =
            readAttribute(document, morph, {TINYGLTF_TYPE_VEC3}, "TANGENT", vertices.size());
        for (std::size_t at = 0; at < offsets.values.size(); ++at) {
            tangents.values[at / 3 * 4 + at % 3] += static_cast<float>(weights[target]) * offsets.values[at];
        }
    }
    for (std::size_t index = 0; index < vertices.size(); ++index) {
        vertices[index].tangent = packTangent(glm::vec3{tangents[index]}, tangents[index].w);
    }
}

// [begin indices]
IndexList readIndexList(const Document& document, const tinygltf::Primitive& primitive,
                        std::size_t vertexCount) {
    Indices indices;
    if (primitive.indices == absent) {
        indices.resize(vertexCount);
        std::iota(indices.begin(), indices.end(), 0);
    } else {
        indices = readIndices(document, primitive.indices);
    }
    // The GPU would not check this, and neither does validation.
    for (const std::uint32_t index : indices) {
        if (index >= vertexCount) {
            throw Error{
                fmt::format("index {} is out of range: its primitive has {} vertices", index, vertexCount)};
        }
    }
    return toList(primitive.mode, std::move(indices));
}
// [end indices]

} // namespace steps::gltf
