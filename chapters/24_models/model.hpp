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

/// The least box around some points, with its sides along the axes.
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
    /// Between mip levels. Without it, only the first level is used.
    std::optional<Filtering> levels = Filtering::linear;
    Wrap wrapU = Wrap::repeat;
    Wrap wrapV = Wrap::repeat;

    auto operator<=>(const Sampling&) const = default;
};

// [begin material]
/// What a surface's alpha means: nothing, a hole where it is low, or how much it hides.
enum class Coverage { opaque, cutOut, blended };

/// One of a model's pictures, and how to read it.
struct SurfaceMap {
    std::optional<std::size_t> picture;
    Sampling sampling;
};

/// The rest of glTF's material, which chapter 37 draws.
struct Finish {
    /// 1 for bare metal, and 0 for all else.
    float metallic = 1;
    /// Its green multiplies the roughness, and its blue `metallic`.
    SurfaceMap metallicRoughness;
    SurfaceMap normals;
    float normalScale = 1;
    /// The light that it gives off, which is multiplied by `emission`.
    glm::vec3 emissive{0};
    SurfaceMap emission;
};

struct Material {
    /// Linear. It is multiplied by the picture and by the vertices' colors.
    glm::vec4 color{1};
    std::optional<std::size_t> picture;
    Sampling sampling;
    /// From 0 for polished to 1 for matte.
    float roughness = 1;
    Coverage coverage = Coverage::opaque;
    float cutoff = 0.5f;
    bool twoSided = false;
    bool unlit = false;
    Finish finish;
};
// [end material]

// [begin model]
struct ModelVertex {
    glm::vec3 position{0};
    /// Zero where there is none. The surface is then lit as flat triangles.
    glm::vec3 normal{0};
    glm::vec2 uv{0};
    glm::vec4 color{1};
};

/// What one draw takes: a run of the model's indices, with one material.
struct Primitive {
    Topology topology = Topology::triangles;
    std::uint32_t firstIndex = 0;
    std::uint32_t indexCount = 0;
    /// Its indices count from this vertex.
    std::uint32_t firstVertex = 0;
    std::size_t material = 0;
    Bounds bounds;
};

/// A primitive, somewhere in the scene. Many parts may show the same one.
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
    /// What the file has that we do not show.
    std::vector<std::string> notices;
};
// [end model]

/// Whether to read the materials' Finish, and the pictures that only it uses.
enum class Finishes { skip, read };

/// Reads a .gltf or .glb file. In the result there is at least one part, every index is in range, and every
/// number is finite. Otherwise it throws an Error that names the file and the cause.
Model loadGltf(const std::filesystem::path& file, Finishes finishes = Finishes::skip);

} // namespace steps
