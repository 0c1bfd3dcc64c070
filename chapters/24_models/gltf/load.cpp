#include "clips.hpp"
#include "geometry.hpp"
#include "lights.hpp"
#include "materials.hpp"
#include "nodes.hpp"
#include "pose.hpp"

#include <cmath>
#include <tuple>

namespace steps::gltf {
namespace {

bool isFinite(glm::dvec3 point) {
    return std::isfinite(point.x + point.y + point.z);
}

/// A range of the model's vertices.
struct VertexRun {
    std::uint32_t first = 0;
    std::size_t count = 0;
    /// Whether a skin has turned them into their mirror image.
    bool mirrored = false;
};

/// Builds a model from a file's nodes. A mesh that many nodes use is stored once, unless it is animated.
class ModelReader {
public:
    /// With a rig to fill in, the vertices are left in their bind pose.
    ModelReader(const Document& document, Model& model, PbrMaterials pbrMaterials, Rig* rig)
        : document_{document}, model_{model}, readsPbr_{pbrMaterials == PbrMaterials::read},
          tree_{placeNodes(document)}, materials_{document, model, pbrMaterials} {
        if (rig != nullptr) {
            rig_.emplace(document, tree_, *rig, model.notices);
        }
    }

    // [begin scene]
    void readScene() {
        for (const int index : tree_.shown) {
            const tinygltf::Node& node = document_.nodes[index];
            if (node.mesh != absent) {
                // A skinned mesh goes where its joints are, wherever its own node may be.
                addParts(node, index, rig_ || node.skin != absent ? glm::dmat4{1} : tree_.toScene[index]);
            }
        }
        // A file may have meshes but no nodes. Each mesh is then shown once.
        tinygltf::Node bare;
        for (bare.mesh = 0; document_.nodes.empty() && bare.mesh < std::ssize(document_.meshes);
             ++bare.mesh) {
            addParts(bare, absent, glm::dmat4{1});
        }
    }
    // [end scene]

    void addLights() {
        if (readsPbr_) {
            model_.lights = readLights(document_, tree_, model_.notices);
        } else if (!document_.lights.empty()) {
            model_.notices.emplace_back("it is lit by this program's lights, and not by its own");
        }
    }

    [[nodiscard]] std::vector<Clip> clips() const {
        return rig_ ? readClips(document_, rig_->places()) : std::vector<Clip>{};
    }

private:
    /// All that changes a mesh's vertices from one node to another: its skin, its morph weights, and, in a
    /// rig, the node itself.
    using Pose = std::tuple<int, std::vector<double>, int>;
    using Attributes = std::map<std::string, int>;

    void addParts(const tinygltf::Node& node, int nodeIndex, const glm::dmat4& toScene) {
        const tinygltf::Mesh& mesh = itemAt(document_.meshes, node.mesh, "mesh");
        const Pose pose{node.skin, node.weights.empty() ? mesh.weights : node.weights,
                        rig_ ? nodeIndex : absent};
        const auto [known, isNew] = meshes_.try_emplace({node.mesh, pose});
        std::vector<std::size_t>& primitives = known->second;
        for (std::size_t index = 0; isNew && index < mesh.primitives.size(); ++index) {
            if (addPrimitive(mesh.primitives[index], pose)) {
                primitives.push_back(model_.primitives.size() - 1);
            }
        }
        requireWithinLimit(model_.parts.size() + primitives.size(), mostParts, "parts");
        for (const std::size_t primitive : primitives) {
            // If the numbers fit in floats, our later products of them cannot overflow a double.
            requireNumbers({&toScene[0][0], &toScene[0][0] + 16}, 16, "a node's place in the scene");
            model_.parts.push_back({.primitive = primitive, .toScene = toScene});
        }
    }

    /// Returns false where there is nothing to draw.
    bool addPrimitive(const tinygltf::Primitive& source, const Pose& pose) {
        if (attributeOf(source.attributes, "POSITION") == absent) {
            return false;
        }
        const VertexRun run = addVertices(source, pose);
        IndexList list = readIndexList(document_, source, run.count);
        if (list.indices.empty()) {
            return false;
        }
        // A renderer reverses the winding for a part's matrix, but a skin's is already in the vertices.
        if (run.mirrored && list.topology == Topology::triangles) {
            for (std::size_t first = 0; first + 2 < list.indices.size(); first += 3) {
                std::swap(list.indices[first + 1], list.indices[first + 2]);
            }
        }
        requireWithinLimit(model_.indices.size() + list.indices.size(), mostIndices, "indices");
        Primitive primitive{
            .topology = list.topology,
            .firstIndex = static_cast<std::uint32_t>(model_.indices.size()),
            .indexCount = static_cast<std::uint32_t>(list.indices.size()),
            .firstVertex = run.first,
            .material = materials_.add(source.material),
        };
        // The file states bounds too, but they may be wrong, and they leave out the pose.
        std::vector<bool> counted(run.count);
        for (const std::uint32_t index : list.indices) {
            if (!counted[index]) {
                counted[index] = true;
                primitive.bounds.add(model_.vertices[run.first + index].position);
            }
        }
        model_.indices.insert(model_.indices.end(), list.indices.begin(), list.indices.end());
        model_.primitives.push_back(primitive);
        return true;
    }

    void noticeUnused(const tinygltf::Primitive& source, bool hasOcclusionMap) {
        if (!readsPbr_ && source.attributes.contains("TANGENT")) {
            addNotice(model_.notices, "it is shown without its tangents, which chapter 37 uses");
        }
        if (!readsPbr_ && hasOcclusionMap) {
            addNotice(model_.notices, "it is shown without its occlusion maps, which chapter 37 uses");
        }
    }

    /// Some exporters give all of a mesh's primitives the same vertices, so those are read only once.
    VertexRun addVertices(const tinygltf::Primitive& source, const Pose& pose) {
        const Mapping mapping = mappingOf(document_, source.material);
        const std::optional<Mapping> occlusion = occlusionMappingOf(document_, source.material);
        noticeUnused(source, occlusion.has_value());
        const Mapping forOcclusion = readsPbr_ ? occlusion.value_or(Mapping{}) : Mapping{};
        const int mappedBy = mapping == Mapping{} && forOcclusion == Mapping{} ? absent : source.material;
        const auto [known, isNew] = runs_.try_emplace({source.attributes, source.targets, pose, mappedBy});
        if (!isNew) {
            return known->second;
        }
        std::vector<ModelVertex> vertices = readVertices(document_, source, mapping);
        const auto& [skin, weights, node] = pose;
        if (readsPbr_) {
            requireNumbers(weights, weights.size(), "a list of weights");
            addTangents(document_, source, weights, vertices);
            addOcclusionUvs(document_, source, forOcclusion, vertices);
        }
        bool mirrored = false;
        if (rig_) {
            rig_->addVertices(source, node, vertices.size());
        } else {
            applyMorphs(document_, source, weights, vertices);
            if (skin != absent) {
                mirrored = applySkin(document_, source, skin, tree_, vertices);
            }
        }
        for (const ModelVertex& vertex : vertices) {
            if (!isFinite(vertex.position) || !isFinite(vertex.normal) || !isFinite({vertex.uv, 0}) ||
                !isFinite({vertex.occlusionUv, 0})) {
                throw Error{"a vertex has a number that is infinite, or not a number"};
            }
        }
        requireWithinLimit(model_.vertices.size() + vertices.size(), mostVertices, "vertices");
        known->second = {.first = static_cast<std::uint32_t>(model_.vertices.size()),
                         .count = vertices.size(),
                         .mirrored = mirrored};
        model_.vertices.insert(model_.vertices.end(), vertices.begin(), vertices.end());
        return known->second;
    }

    const Document& document_;
    Model& model_;
    bool readsPbr_;
    NodeTree tree_;
    MaterialReader materials_;
    std::optional<RigReader> rig_;
    std::map<std::pair<int, Pose>, std::vector<std::size_t>> meshes_;
    std::map<std::tuple<Attributes, std::vector<Attributes>, Pose, int>, VertexRun> runs_;
};

Model readModel(const std::filesystem::path& file, PbrMaterials pbrMaterials, Rig* rig) {
    Model model;
    const Document document = openDocument(file, model.notices);
    ModelReader reader{document, model, pbrMaterials, rig};
    reader.readScene();
    reader.addLights();
    if (model.parts.empty()) {
        throw Error{"its scene has nothing to draw"};
    }
    if (rig != nullptr) {
        rig->clips = reader.clips();
    } else if (!document.animations.empty()) {
        model.notices.emplace_back("it is animated, and is shown in its rest pose");
    }
    return model;
}

Model readOrExplain(const std::filesystem::path& file, PbrMaterials pbrMaterials, Rig* rig) {
    try {
        return readModel(file, pbrMaterials, rig);
    } catch (const std::exception& error) {
        const std::string cause = error.what();
        // This message already names the file.
        if (cause.starts_with("cannot read " + file.string())) {
            throw;
        }
        // A cause that ends in a period already tells the user what to do.
        throw Error{
            fmt::format("cannot load {}: {}{}", file.string(), cause,
                        cause.ends_with('.') ? "" : ". Fix that, or export it again as plain glTF 2.0.")};
    }
}

} // namespace
} // namespace steps::gltf

namespace steps {

Model loadGltf(const std::filesystem::path& file, PbrMaterials pbrMaterials) {
    return gltf::readOrExplain(file, pbrMaterials, nullptr);
}

AnimatedModel loadAnimatedGltf(const std::filesystem::path& file) {
    AnimatedModel animated;
    animated.model = gltf::readOrExplain(file, PbrMaterials::skip, &animated.rig);
    return animated;
}

} // namespace steps
