// A scene as plain data, in the one form that we draw. There is no Vulkan here, and no glTF.
#pragma once

#include "common/glm.hpp"
#include "common/png.hpp"

#include <cmath>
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
    /// Its red channel says how much indirect light reaches the surface. It is read at `occlusionUv`.
    MaterialTexture occlusion;
    float occlusionStrength = 1;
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

// [begin light]
enum class LightType { directional, point, spot };

/// A light of glTF's extension KHR_lights_punctual, in the model's scene. Chapter 37 draws it.
struct PunctualLight {
    LightType type = LightType::point;
    /// A directional light has no position and no range.
    glm::dvec3 position{0};
    /// Where it shines to, with a length of 1. A point light shines in all directions.
    glm::dvec3 direction{0, 0, -1};
    glm::vec3 color{1};
    /// In lux for a directional light, and in candela for the others.
    float intensity = 1;
    /// No light gets farther than this. 0 means that there is no limit.
    float range = 0;
    /// A spot light fades between these two angles from its direction, in radians.
    float innerConeAngle = 0;
    float outerConeAngle = glm::quarter_pi<float>();
};

/// Every fragment loops over all lights, so there cannot be many.
constexpr std::size_t mostLights = 16;
// [end light]

// [begin model]
struct ModelVertex {
    glm::vec3 position{0};
    /// Zero if the model has no normals. It then gets flat shading, with one normal for each triangle.
    glm::vec3 normal{0};
    glm::vec2 uv{0};
    glm::vec4 color{1};
    /// Only chapter 37 uses these two. The tangent is in SNORM form, and is zero if the model has none.
    glm::i16vec4 tangent{0};
    glm::vec2 occlusionUv{0};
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
    std::vector<PunctualLight> lights;
};
// [end model]

/// The form in which a vertex keeps a tangent. The direction may have any length, and the handedness is
/// 1 or -1. A direction that is zero or not finite gives no tangent.
inline glm::i16vec4 packTangent(glm::dvec3 direction, double handedness) {
    const double length = glm::length(direction);
    if (!std::isnormal(length)) {
        return glm::i16vec4{0};
    }
    return glm::round(32767.0 * glm::dvec4{direction / length, handedness < 0 ? -1 : 1});
}

/// Whether to read what only chapter 37 draws: each material's `pbr` member, tangents and lights. Skipping
/// them saves decoding their pictures.
enum class PbrMaterials { skip, read };

/// Reads a .gltf or .glb file. In the result there is at least one part, every index is in range, and every
/// number is finite. Otherwise it throws an Error that names the file and the cause.
Model loadGltf(const std::filesystem::path& file, PbrMaterials pbrMaterials = PbrMaterials::skip);

} // namespace steps
