#pragma once

#include "../model.hpp"
#include "document.hpp"

#include <map>

namespace steps::gltf {

/// Which of a primitive's sets of coordinates a material's picture goes by, and how it moves them.
struct Mapping {
    int set = 0;
    /// Applies to (u, v, 1).
    glm::mat3x2 transform{1};
};

/// Adds materials and their pictures to a model, each when it is first used.
class MaterialReader {
public:
    MaterialReader(const Document& document, Model& model, Finishes finishes)
        : document_{document}, model_{model}, finishes_{finishes} {}

    /// From the file's index, which may be absent, to the model's.
    std::size_t add(int material);

private:
    Material read(const tinygltf::Material& source);
    Finish readFinish(const tinygltf::Material& source);
    SurfaceMap readMap(int index);
    std::size_t addPicture(int image);

    const Document& document_;
    Model& model_;
    Finishes finishes_;
    std::map<int, std::size_t> materials_;
    std::map<int, std::size_t> pictures_;
    std::uint64_t pixels_ = 0;
};

Mapping mappingOf(const Document& document, int material);

} // namespace steps::gltf
