// A scene as plain data, in the one form that we draw. There is no Vulkan here, and no glTF.
#pragma once

#include "common/glm.hpp"
#include "common/png.hpp"

#include <filesystem>
#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace steps {

/// An axis-aligned bounding box (AABB). It starts out empty, and grows to contain each point that is added.
struct Bounds {
    glm::dvec3 low{std::numeric_limits<double>::infinity()};
    glm::dvec3 high{-std::numeric_limits<double>::infinity()};

    void add(glm::dvec3 point) {
        low = glm::min(low, point);
        high = glm::max(high, point);
    }
    [[nodiscard]] glm::dvec3 center() const { return (low + high) / 2.0; }
};

enum class Topology { points, lines, triangles };
enum class Wrap { repeat, mirror, clamp };
enum class Filtering { nearest, linear };

struct Sampling {
    Filtering magnify = Filtering::linear;
    Filtering minify = Filtering::linear;
    /// The filter between mip levels. Without one, only the first level is used.
    std::optional<Filtering> levels = Filtering::linear;
    Wrap wrapU = Wrap::repeat;
    Wrap wrapV = Wrap::repeat;

    auto operator<=>(const Sampling&) const = default;
};

// [begin material]
/// What alpha means. `opaque` ignores it, `mask` discards the fragments whose alpha is below a cutoff, and
/// `blend` lets what is behind show through.
enum class AlphaMode { opaque, mask, blend };

/// An index into the model's pictures, and the settings of the sampler that reads it.
struct MaterialTexture {
    std::optional<std::size_t> picture;
    Sampling sampling;
};

/// The part of glTF's material that only physically based rendering (PBR) uses. Chapter 37 draws it.
struct PbrMaterial {
    /// 1 for bare metal, and 0 for every other material.
    float metallic = 1;
    /// Its green channel multiplies the roughness, and its blue channel multiplies `metallic`.
    MaterialTexture metallicRoughness;
    MaterialTexture normals;
    float normalScale = 1;
    /// The light that the surface emits. It is multiplied by the texture `emission`.
    glm::vec3 emissive{0};
    MaterialTexture emission;
};

struct Material {
    /// The base color, in linear light. It is multiplied by the picture and by the vertices' colors.
    glm::vec4 color{1};
    std::optional<std::size_t> picture;
    Sampling sampling;
    /// From 0 for polished to 1 for matte.
    float roughness = 1;
    AlphaMode alphaMode = AlphaMode::opaque;
    float alphaCutoff = 0.5f;
    bool twoSided = false;
    bool unlit = false;
    PbrMaterial pbr;
};
// [end material]

// [begin model]
struct ModelVertex {
    glm::vec3 position{0};
    /// Zero if the model has no normals. It then gets flat shading, with one normal for each triangle.
    glm::vec3 normal{0};
    glm::vec2 uv{0};
    glm::vec4 color{1};
};

/// A range of the model's indices that has one material, so that one draw call can draw it.
struct Primitive {
    Topology topology = Topology::triangles;
    std::uint32_t firstIndex = 0;
    std::uint32_t indexCount = 0;
    /// This is added to each of its indices.
    std::uint32_t firstVertex = 0;
    std::size_t material = 0;
    Bounds bounds;
};

/// A primitive, with the matrix that places it in the model's scene. Many parts may show the same primitive.
struct Part {
    std::size_t primitive = 0;
    glm::dmat4 toScene{1};
};

struct Model {
    std::vector<ModelVertex> vertices;
    std::vector<std::uint32_t> indices;
    std::vector<Primitive> primitives;
    std::vector<Part> parts;
    std::vector<Material> materials;
    std::vector<Picture> pictures;
    /// A message for the user about each feature of the file that we do not draw.
    std::vector<std::string> notices;
};
// [end model]

/// Whether to read each material's `pbr` member. Skipping it saves decoding the pictures that it uses.
enum class PbrMaterials { skip, read };

/// Reads a .gltf or .glb file. In the result there is at least one part, every index is in range, and every
/// number is finite. Otherwise it throws an Error that names the file and the cause.
Model loadGltf(const std::filesystem::path& file, PbrMaterials pbrMaterials = PbrMaterials::skip);

} // namespace steps
