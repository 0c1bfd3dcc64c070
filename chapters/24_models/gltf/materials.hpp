#pragma once

#include "../model.hpp"
#include "document.hpp"

#include <map>

namespace steps::gltf {

/// Which set of texture coordinates a material uses, and how it transforms them.
struct Mapping {
    int set = 0;
    /// Applies to (u, v, 1).
    glm::mat3x2 transform{1};

    bool operator==(const Mapping&) const = default;
};

/// Adds materials and their pictures to a model, each when it is first used.
class MaterialReader {
public:
    MaterialReader(const Document& document, Model& model, PbrMaterials pbrMaterials)
        : document_{document}, model_{model}, pbrMaterials_{pbrMaterials} {}

    /// Takes a material's index in the file, or `absent`, and returns its index in the model.
    std::size_t add(int material);

private:
    Material read(const tinygltf::Material& source);
    PbrMaterial readPbr(const tinygltf::Material& source);
    MaterialTexture readTexture(int index);
    std::size_t addPicture(int image);

    const Document& document_;
    Model& model_;
    PbrMaterials pbrMaterials_;
    std::map<int, std::size_t> materials_;
    std::map<int, std::size_t> pictures_;
    std::uint64_t pixels_ = 0;
};

/// The mapping for a vertex's `uv`, which all of a material's textures but the occlusion map share.
Mapping mappingOf(const Document& document, int material);

/// The mapping for a vertex's `occlusionUv`, if the material has an occlusion map.
std::optional<Mapping> occlusionMappingOf(const Document& document, int material);

} // namespace steps::gltf
