#include "pose.hpp"

#include "geometry.hpp"

#include <glm/gtc/matrix_inverse.hpp>
#include <glm/gtc/type_ptr.hpp>

namespace steps::gltf {

std::vector<glm::mat4> readInverseBinds(const Document& document, const tinygltf::Skin& skin) {
    std::vector matrices(skin.joints.size(), glm::mat4{1});
    if (skin.inverseBindMatrices != absent) {
        const Numbers numbers =
            readNumbers(document, skin.inverseBindMatrices, {TINYGLTF_TYPE_MAT4}, "a skin");
        if (numbers.size() < matrices.size()) {
            throw Error{"a skin has more joints than matrices"};
        }
        for (std::size_t joint = 0; joint < matrices.size(); ++joint) {
            matrices[joint] = glm::make_mat4(&numbers.values[16 * joint]);
        }
    }
    return matrices;
}

JointWeights::JointWeights(const Document& document, const tinygltf::Primitive& primitive,
                           std::size_t vertexCount, std::size_t jointCount)
    : jointCount_{jointCount} {
    while (primitive.attributes.contains(fmt::format("JOINTS_{}", sets_.size()))) {
        const auto read = [&](const std::string& name) {
            return readAttribute(document, attributeOf(primitive.attributes, name), {TINYGLTF_TYPE_VEC4},
                                 name, vertexCount);
        };
        sets_.emplace_back(read(fmt::format("JOINTS_{}", sets_.size())),
                           read(fmt::format("WEIGHTS_{}", sets_.size())));
    }
}

std::vector<JointWeight> JointWeights::of(std::size_t vertex) const {
    std::vector<JointWeight> shares;
    for (const auto& [joints, weights] : sets_) {
        for (int part = 0; part < 4; ++part) {
            if (weights[vertex][part] <= 0) {
                continue;
            }
            const auto joint = static_cast<int>(std::clamp(joints[vertex][part], -1.0f, 1e9f));
            if (joint < 0 || static_cast<std::size_t>(joint) >= jointCount_) {
                throw Error{fmt::format("joint {} is out of range: the file has {}", joint, jointCount_)};
            }
            shares.push_back({.joint = static_cast<std::size_t>(joint), .weight = weights[vertex][part]});
        }
    }
    return shares;
}

void applyMorphs(const Document& document, const tinygltf::Primitive& primitive,
                 const std::vector<double>& weights, std::span<ModelVertex> vertices) {
    requireNumbers(weights, weights.size(), "a list of weights");
    for (std::size_t target = 0; target < std::min(weights.size(), primitive.targets.size()); ++target) {
        const auto addOffsets = [&](const std::string& name, glm::vec3 ModelVertex::* field) {
            const int accessor = attributeOf(primitive.targets[target], name);
            if (accessor == absent || weights[target] == 0) {
                return;
            }
            const Numbers offsets =
                readAttribute(document, accessor, {TINYGLTF_TYPE_VEC3}, name, vertices.size());
            for (std::size_t index = 0; index < vertices.size(); ++index) {
                vertices[index].*field += static_cast<float>(weights[target]) * glm::vec3{offsets[index]};
            }
        };
        addOffsets("POSITION", &ModelVertex::position);
        addOffsets("NORMAL", &ModelVertex::normal);
    }
}

bool applySkin(const Document& document, const tinygltf::Primitive& primitive, int skin, const NodeTree& tree,
               std::span<ModelVertex> vertices) {
    const tinygltf::Skin& source = itemAt(document.skins, skin, "skin");
    const std::vector<glm::mat4> inverseBinds = readInverseBinds(document, source);
    // Each of these takes a vertex from the bind pose to its place in the scene.
    std::vector<glm::dmat4> joints(inverseBinds.size());
    for (std::size_t joint = 0; joint < joints.size(); ++joint) {
        joints[joint] = itemAt(tree.toScene, source.joints[joint], "node") * glm::dmat4{inverseBinds[joint]};
    }

    const JointWeights weights{document, primitive, vertices.size(), joints.size()};
    bool mirrored = false;
    for (std::size_t index = 0; index < vertices.size(); ++index) {
        glm::dmat4 sum{0};
        double total = 0;
        for (const auto& [joint, weight] : weights.of(index)) {
            sum += weight * joints[joint];
            total += weight;
        }
        if (total > 0) {
            ModelVertex& vertex = vertices[index];
            vertex.position = sum * glm::dvec4{vertex.position, 1} / total;
            const glm::dmat3 axes{sum};
            const double determinant = glm::determinant(axes);
            // Where a scale is 0, there is no inverse, and the vertex gets flat shading.
            const bool hasNormal = determinant != 0 && vertex.normal != glm::vec3{0};
            vertex.normal = hasNormal
                                ? glm::normalize(glm::inverseTranspose(axes) * glm::dvec3{vertex.normal})
                                : glm::dvec3{0};
            vertex.tangent = packTangent(axes * glm::dvec3{vertex.tangent}, vertex.tangent.w * determinant);
            mirrored = mirrored || (index == 0 && determinant < 0);
        }
    }
    return mirrored;
}

} // namespace steps::gltf
