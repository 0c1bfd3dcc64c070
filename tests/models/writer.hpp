// Writes small glTF files.
#pragma once

#include "common/files.hpp"
#include "common/png.hpp"

#include <nlohmann/json.hpp>

#include <type_traits>

namespace steps::test {

using Json = nlohmann::json;

enum class Form { embedded, external, binary };

struct GltfFile {
    Json json = Json::object();
    /// Its one buffer.
    std::string data;

    // Each of these returns the new thing's index.
    int add(const char* list, Json item);
    int addView(std::string_view bytes, int stride = 0);

    /// An accessor with a view of its own. `type` is SCALAR, VEC2, VEC3, VEC4 or MAT4.
    template <typename Number>
    int addNumbers(const std::string& type, const std::vector<Number>& numbers, bool normalized = false) {
        const int componentType = std::is_floating_point_v<Number> ? 5126
                                  : sizeof(Number) == 4
                                      ? 5125
                                      : 5118 + 2 * int{sizeof(Number)} + std::is_unsigned_v<Number>;
        const std::size_t width = type == "SCALAR" ? 1 : type == "MAT4" ? 16 : type.back() - '0';
        const int view =
            addView({reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(Number)});
        return add("accessors", {{"bufferView", view},
                                 {"componentType", componentType},
                                 {"type", type},
                                 {"count", numbers.size() / width},
                                 {"normalized", normalized}});
    }

    /// The first mesh's first primitive.
    Json& primitive() { return json["meshes"][0]["primitives"][0]; }
    /// That primitive's material, which is made where it has none.
    Json& material();
    /// Gives that material a picture, which lies in the buffer.
    void setPicture(const Picture& picture);

    /// The whole file, for the forms that have only one.
    [[nodiscard]] std::string contents(Form form) const;
    /// The names have a space and accents. The external form has "données 1.bin" beside it.
    std::filesystem::path save(const TemporaryFolder& folder, Form form = Form::embedded) const;
};

/// Two triangles from -1, -1 to 1, 1 that face +z, with 16-bit indices and no other attribute.
GltfFile squareFile();
/// Texture coordinates for its corners, from 0, 0 at the top left to `far`, `far`.
void addCoordinates(GltfFile& square, float far = 1);

/// The square with some of everything that the loader reads.
GltfFile fileWithEverything();

std::string pngBytes(const Picture& picture);
std::string dataUri(std::string_view type, std::string_view bytes);

} // namespace steps::test
