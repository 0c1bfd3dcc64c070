#include "accessors.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <type_traits>

namespace steps::gltf {
namespace {

/// Where an accessor's elements are in memory, and the type of their components.
struct Source {
    int view = absent;
    std::size_t offset = 0;
    std::size_t count = 0;
    std::size_t width = 1;
    int componentType = 0;
    bool normalized = false;
};

bool isIndexType(int type) {
    return type == TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE || type == TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT ||
           type == TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT;
}

// [begin read]
/// Turns numbers that the file has as `Stored` into `Wanted`.
template <typename Stored, typename Wanted>
std::vector<Wanted> convert(const Document& document, const Source& source) {
    const std::span<const std::uint8_t> bytes = bytesOfView(document, source.view);
    const std::size_t elementSize = source.width * sizeof(Stored);
    // With a stride, other data may lie between the elements.
    const std::size_t stride = std::max(document.bufferViews[source.view].byteStride, elementSize);
    const std::size_t needed = source.count == 0 ? 0 : (source.count - 1) * stride + elementSize;
    if (source.offset > bytes.size() || needed > bytes.size() - source.offset) {
        throw Error{fmt::format("an accessor reaches past the end of buffer view {}", source.view)};
    }

    std::vector<Wanted> numbers(source.count * source.width);
    for (std::size_t index = 0; index < numbers.size(); ++index) {
        const std::size_t place = index / source.width * stride + index % source.width * sizeof(Stored);
        Stored stored{};
        std::memcpy(&stored, bytes.data() + source.offset + place, sizeof(stored));
        numbers[index] = static_cast<Wanted>(+stored);
        if constexpr (std::is_integral_v<Stored> && std::is_floating_point_v<Wanted>) {
            // As in Vulkan's UNORM and SNORM formats.
            constexpr auto highest = static_cast<Wanted>(std::numeric_limits<Stored>::max());
            numbers[index] = source.normalized ? std::max(numbers[index] / highest, -1.0f) : numbers[index];
        }
    }
    return numbers;
}
// [end read]

template <typename Wanted>
std::vector<Wanted> readSource(const Document& document, const Source& source) {
    if (std::is_integral_v<Wanted> && !isIndexType(source.componentType)) {
        throw Error{"its indices are not unsigned integers"};
    }
    switch (source.componentType) {
    case TINYGLTF_COMPONENT_TYPE_BYTE:
        return convert<std::int8_t, Wanted>(document, source);
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE:
        return convert<std::uint8_t, Wanted>(document, source);
    case TINYGLTF_COMPONENT_TYPE_SHORT:
        return convert<std::int16_t, Wanted>(document, source);
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT:
        return convert<std::uint16_t, Wanted>(document, source);
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT:
        return convert<std::uint32_t, Wanted>(document, source);
    case TINYGLTF_COMPONENT_TYPE_FLOAT:
        return convert<float, Wanted>(document, source);
    default:
        throw Error{
            fmt::format("an accessor has the component type {}, which glTF lacks", source.componentType)};
    }
}

/// A sparse accessor starts from its view, or from zeros, and then replaces some of the elements.
template <typename Wanted>
std::vector<Wanted> readAccessor(const Document& document, const tinygltf::Accessor& accessor,
                                 std::size_t width) {
    Source source{accessor.bufferView,    accessor.byteOffset, accessor.count, width,
                  accessor.componentType, accessor.normalized};
    std::vector<Wanted> numbers = source.view == absent ? std::vector<Wanted>(source.count * width)
                                                        : readSource<Wanted>(document, source);
    if (!accessor.sparse.isSparse) {
        return numbers;
    }

    const auto& sparse = accessor.sparse;
    source.view = sparse.values.bufferView;
    source.offset = static_cast<std::size_t>(sparse.values.byteOffset);
    source.count = static_cast<std::size_t>(sparse.count);
    if (source.count > accessor.count) {
        throw Error{"a sparse accessor replaces more elements than it has"};
    }
    const std::vector<Wanted> replacements = readSource<Wanted>(document, source);
    const std::vector<std::uint32_t> places =
        readSource<std::uint32_t>(document, {.view = sparse.indices.bufferView,
                                             .offset = static_cast<std::size_t>(sparse.indices.byteOffset),
                                             .count = source.count,
                                             .componentType = sparse.indices.componentType});
    for (std::size_t index = 0; index < places.size(); ++index) {
        if (places[index] >= accessor.count) {
            throw Error{fmt::format("sparse index {} is out of range: its accessor has {} elements",
                                    places[index], accessor.count)};
        }
        std::copy_n(&replacements[index * width], width, &numbers[places[index] * width]);
    }
    return numbers;
}

} // namespace

glm::vec4 Numbers::operator[](std::size_t element) const {
    const float* first = &values[element * width];
    return {first[0], width > 1 ? first[1] : 0, width > 2 ? first[2] : 0, width > 3 ? first[3] : 1};
}

Numbers readNumbers(const Document& document, int accessor, std::initializer_list<int> types,
                    std::string_view use) {
    const tinygltf::Accessor& found = itemAt(document.accessors, accessor, "accessor");
    if (std::ranges::count(types, found.type) == 0) {
        throw Error{fmt::format("accessor {} has the wrong type for {}", accessor, use)};
    }
    requireWithinLimit(found.count, mostVertices, "vertices");
    const auto width = static_cast<std::size_t>(tinygltf::GetNumComponentsInType(found.type));
    return {.width = width, .values = readAccessor<float>(document, found, width)};
}

Numbers readAttribute(const Document& document, int accessor, std::initializer_list<int> types,
                      std::string_view use, std::size_t vertexCount) {
    if (const std::size_t count = itemAt(document.accessors, accessor, "accessor").count;
        count != vertexCount) {
        throw Error{fmt::format("{} has {} elements for {} vertices", use, count, vertexCount)};
    }
    Numbers numbers = readNumbers(document, accessor, types, use);
    // Exporters write NaN or infinity as the normal of a triangle that has no area.
    std::ranges::replace_if(numbers.values, [](float number) { return !std::isfinite(number); }, 0.0f);
    return numbers;
}

std::vector<std::uint32_t> readIndices(const Document& document, int accessor) {
    const tinygltf::Accessor& found = itemAt(document.accessors, accessor, "accessor");
    if (found.type != TINYGLTF_TYPE_SCALAR) {
        throw Error{fmt::format("accessor {} has the wrong type for indices", accessor)};
    }
    requireWithinLimit(found.count, mostIndices, "indices");
    return readAccessor<std::uint32_t>(document, found, 1);
}

} // namespace steps::gltf
