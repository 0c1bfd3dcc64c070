// An accessor says how to read a list of numbers out of a buffer. These read any that glTF allows.
#pragma once

#include "common/glm.hpp"
#include "document.hpp"

namespace steps::gltf {

struct Numbers {
    /// How many numbers make one element.
    std::size_t width = 1;
    std::vector<float> values;

    [[nodiscard]] std::size_t size() const { return values.size() / width; }
    /// One element as four numbers. Components that it lacks are taken from (0, 0, 0, 1).
    [[nodiscard]] glm::vec4 operator[](std::size_t element) const;
};

/// `types` are those that are allowed, as TINYGLTF_TYPE_VEC3. `use` names the data in an Error.
Numbers readNumbers(const Document& document, int accessor, std::initializer_list<int> types,
                    std::string_view use);

/// The same, where there has to be an element for each vertex. What is not finite becomes 0.
Numbers readAttribute(const Document& document, int accessor, std::initializer_list<int> types,
                      std::string_view use, std::size_t vertexCount);

std::vector<std::uint32_t> readIndices(const Document& document, int accessor);

} // namespace steps::gltf
