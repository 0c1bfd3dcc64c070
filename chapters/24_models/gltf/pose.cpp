#include "pose.hpp"

#include "accessors.hpp"
#include "geometry.hpp"

#include <glm/gtc/type_ptr.hpp>

namespace steps::gltf {
namespace {

/// Each joint's skinning matrix, which takes a vertex from the bind pose to its place in the scene.
std::vector<glm::dmat4> jointMatrices(const Document& document, const tinygltf::Skin& skin,
                                      const NodeTree& tree) {
    std::vector<glm::dmat4> matrices;
    matrices.reserve(skin.joints.size());
    for (const int joint : skin.joints) {
        matrices.push_back(itemAt(tree.toScene, joint, "node"));
    }
    if (skin.inverseBindMatrices != absent) {
        const Numbers toJoint =
            readNumbers(document, skin.inverseBindMatrices, {TINYGLTF_TYPE_MAT4}, "a skin");
        if (toJoint.size() < matrices.size()) {
            throw Error{"a skin has more joints than matrices"};
        }
        for (std::size_t joint = 0; joint < matrices.size(); ++joint) {
            matrices[joint] *= glm::dmat4{glm::make_mat4(&toJoint.values[16 * joint])};
        }
    }
    return matrices;
}

} // namespace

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

void applySkin(const Document& document, const tinygltf::Primitive& primitive, int skin, const NodeTree& tree,
               std::span<ModelVertex> vertices) {
    const std::vector<glm::dmat4> joints =
        jointMatrices(document, itemAt(document.skins, skin, "skin"), tree);
    // Each set has four joints for a vertex, and their weights.
    std::vector<std::pair<Numbers, Numbers>> sets;
    while (primitive.attributes.contains(fmt::format("JOINTS_{}", sets.size()))) {
        const auto read = [&](const std::string& name) {
            return readAttribute(document, attributeOf(primitive.attributes, name), {TINYGLTF_TYPE_VEC4},
                                 name, vertices.size());
        };
        sets.emplace_back(read(fmt::format("JOINTS_{}", sets.size())),
                          read(fmt::format("WEIGHTS_{}", sets.size())));
    }

    for (std::size_t index = 0; index < vertices.size(); ++index) {
        glm::dmat4 sum{0};
        double total = 0;
        for (const auto& [numbers, weights] : sets) {
            for (int part = 0; part < 4; ++part) {
                const double weight = weights[index][part];
                if (weight > 0) {
                    const auto joint = static_cast<int>(std::clamp(numbers[index][part], -1.0f, 1e9f));
                    sum += weight * itemAt(joints, joint, "joint");
                    total += weight;
                }
            }
        }
        if (total > 0) {
            ModelVertex& vertex = vertices[index];
            vertex.position = sum * glm::dvec4{vertex.position, 1} / total;
            vertex.normal = sum * glm::dvec4{vertex.normal, 0} / total;
        }
    }
}

} // namespace steps::gltf
