#include "37_renderer/terrace.hpp"

#include "37_renderer/patterns.hpp"

#include <cmath>

namespace steps {
namespace {

/// The profile of a surface of revolution, from the bottom up. Each point is a radius and a height. A point
/// that is given twice makes a sharp edge.
using Profile = std::vector<glm::vec2>;

Profile arc(glm::vec2 center, float radius, float degrees) {
    Profile profile;
    for (int step = 0; step <= 14; ++step) {
        const float angle = glm::radians(degrees) * static_cast<float>(step) / 14;
        profile.push_back(center + radius * glm::vec2{std::sin(angle), -std::cos(angle)});
    }
    return profile;
}

Profile withSharpEdges(const Profile& corners) {
    Profile profile;
    for (std::size_t index = 0; index + 1 < corners.size(); ++index) {
        profile.insert(profile.end(), {corners[index], corners[index + 1]});
    }
    return profile;
}

/// Adds the surface that a profile makes when it is rotated around the y axis, and returns its primitive.
/// Its textures are wrapped around it, or else projected on it from above.
std::size_t addRevolved(Model& model, const Profile& profile, std::uint32_t sides, const Material& material,
                        bool wrapped = true) {
    Primitive primitive{.firstIndex = static_cast<std::uint32_t>(model.indices.size()),
                        .firstVertex = static_cast<std::uint32_t>(model.vertices.size()),
                        .material = model.materials.size()};
    const auto rings = static_cast<std::uint32_t>(profile.size());
    for (std::uint32_t ring = 0; ring < rings; ++ring) {
        const glm::vec2 point = profile[ring];
        const glm::vec2 along =
            glm::normalize(profile[std::min(ring + 1, rings - 1)] - profile[std::max(ring, 1u) - 1]);
        for (std::uint32_t side = 0; side <= sides; ++side) {
            const glm::vec2 uv = glm::vec2{side, rings - 1 - ring} / glm::vec2{sides, rings - 1};
            const glm::vec2 out{std::sin(glm::two_pi<float>() * uv.x), std::cos(glm::two_pi<float>() * uv.x)};
            model.vertices.push_back({.position = {point.x * out.x, point.y, point.x * out.y},
                                      .normal = {along.y * out.x, -along.x, along.y * out.y},
                                      .uv = wrapped ? uv : 0.35f * point.x * out});
            primitive.bounds.add(model.vertices.back().position);
            if (side < sides && ring + 1 < rings && point != profile[ring + 1]) {
                const std::uint32_t here = ring * (sides + 1) + side;
                const std::uint32_t above = here + sides + 1;
                model.indices.insert(model.indices.end(),
                                     {here, here + 1, above + 1, here, above + 1, above});
                primitive.indexCount += 6;
            }
        }
    }
    model.materials.push_back(material);
    model.primitives.push_back(primitive);
    return model.primitives.size() - 1;
}

void place(Model& model, std::size_t primitive, glm::dvec3 at, double scale = 1,
           glm::dvec3 turn = {0, 0, 0}) {
    const glm::dmat4 moved = glm::scale(glm::translate(glm::dmat4{1}, at), glm::dvec3{scale});
    const double angle = glm::radians(glm::length(turn));
    model.parts.push_back(
        {.primitive = primitive, .toScene = angle > 0 ? glm::rotate(moved, angle, turn) : moved});
}

glm::dvec3 around(double degrees, double radius, double height) {
    return {radius * std::sin(glm::radians(degrees)), height, radius * std::cos(glm::radians(degrees))};
}

MaterialTexture addMap(Model& model, Picture picture) {
    model.pictures.push_back(std::move(picture));
    return {.picture = model.pictures.size() - 1};
}

Material metal(glm::vec3 color, float roughness, const MaterialTexture& normals = {}) {
    return {.color = {color, 1}, .roughness = roughness, .pbr = {.metallic = 1, .normals = normals}};
}

Material nonmetal(glm::vec3 color, float roughness, const MaterialTexture& normals = {}) {
    return {.color = {color, 1}, .roughness = roughness, .pbr = {.metallic = 0, .normals = normals}};
}

constexpr glm::vec3 marble{0.72f, 0.68f, 0.62f};
constexpr glm::vec3 gold{1, 0.77f, 0.34f};
constexpr glm::vec3 copper{0.95f, 0.64f, 0.54f};

void addStonework(Model& model) {
    Material paving = nonmetal(glm::vec3{1}, 1, addMap(model, paintNormals(128, pavingHeight)));
    paving.picture = addMap(model, paintPavingColors()).picture;
    paving.pbr.metallicRoughness = addMap(model, paintPavingRoughness());
    place(model, addRevolved(model, {{4.7f, 0}, {0, 0}}, 64, paving, /*wrapped=*/false), {0, 0, 0});

    const Material stone = nonmetal(marble, 0.6f);
    const Profile rim{{0, -0.6f}, {5.4f, -0.6f}, {5.4f, -0.25f}, {5, -0.25f},
                      {5, 0.06f}, {4.7f, 0.06f}, {4.7f, 0}};
    place(model, addRevolved(model, withSharpEdges(rim), 64, stone), {0, 0, 0});
    const Profile block{{0, 0}, {1, 0}, {1, 0.2f}, {0.75f, 0.32f}, {0.75f, 0.5f}, {0, 0.5f}};
    const std::size_t base = addRevolved(model, withSharpEdges(block), 24, stone);
    place(model, base, {0, 0, 0}, 1.15);

    const Material fluted = nonmetal(marble, 0.6f, addMap(model, paintNormals(128, flutedHeight)));
    const std::size_t shaft = addRevolved(model, {{0.29f, 0}, {0.24f, 3}}, 20, fluted);
    const std::size_t knob = addRevolved(model, arc({0, 0}, 1, 180), 20, metal(gold, 0.3f));
    for (const double degrees : {125, 157, 189, 221, 253, 285}) {
        place(model, base, around(degrees, 4.1, 0), 0.45);
        place(model, shaft, around(degrees, 4.1, 0.2));
        place(model, base, around(degrees, 4.1, 3.4), 0.42, {180, 0, 0});
        place(model, knob, around(degrees, 4.1, 3.6), 0.22);
    }
}

void addRings(Model& model) {
    const glm::dvec3 center{0, 2.35, 0};
    const Material polished = metal(gold, 0.22f);
    const Profile stem = withSharpEdges({{0.45f, 0.57f}, {0.12f, 0.68f}, {0.07f, 0.85f}});
    place(model, addRevolved(model, stem, 20, polished), {0, 0, 0});
    const Profile band =
        withSharpEdges({{0.95f, -0.05f}, {1, -0.05f}, {1, 0.05f}, {0.95f, 0.05f}, {0.95f, -0.05f}});
    const std::size_t ofGold = addRevolved(model, band, 56, polished);
    const std::size_t ofCopper = addRevolved(model, band, 56, metal(copper, 0.3f));
    place(model, ofGold, center, 1.55, {90, 0, 0});
    place(model, ofCopper, center, 1.45, {12, 0, 24});
    place(model, ofGold, center, 1.25, {20, 0, -60});
    place(model, ofCopper, center, 1.05, {-50, 0, 20});
    place(model, addRevolved(model, arc({0, 0}, 1, 180), 32, metal(glm::vec3{0.95f}, 0.05f)), center, 0.62);
}

void addBalls(Model& model) {
    Material lamp = nonmetal({0.5f, 0.3f, 0.1f}, 0.3f);
    lamp.pbr.emissive = {1, 0.25f, 0.03f};
    const std::array materials{nonmetal({0.5f, 0.02f, 0.02f}, 0.15f),
                               metal(copper, 0.25f, addMap(model, paintNormals(128, hammeredHeight))),
                               nonmetal({0.02f, 0.25f, 0.2f}, 0.8f),
                               metal(gold, 0.45f),
                               lamp,
                               nonmetal({0.02f, 0.08f, 0.5f}, 0.25f)};
    double degrees = -62;
    for (const Material& material : materials) {
        place(model, addRevolved(model, arc({0, 0}, 1, 180), 28, material), around(degrees, 3, 0.48), 0.48);
        degrees += 35;
    }
}

} // namespace

Model makeTerrace() {
    Model model;
    addStonework(model);
    addRings(model);
    addBalls(model);
    return model;
}

} // namespace steps
