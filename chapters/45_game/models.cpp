#include "45_game/models.hpp"

#include "45_game/world.hpp"

#include <cmath>

namespace steps::game {
namespace {

using Triangles = std::vector<GameVertex>;

constexpr glm::vec4 snowColor{0.8f, 0.84f, 0.92f, 0};
constexpr glm::vec4 rockColor{0.2f, 0.2f, 0.24f, 0};
constexpr glm::vec4 woodColor{0.16f, 0.07f, 0.03f, 0};

/// Seen from the front, the corners are counterclockwise.
void addTriangle(Triangles& mesh, const std::array<glm::vec3, 3>& corners, glm::vec4 color,
                 std::uint32_t joint = 0) {
    const glm::vec3 normal = glm::cross(corners[1] - corners[0], corners[2] - corners[0]);
    for (const glm::vec3 corner : corners) {
        mesh.push_back({corner, glm::normalize(normal), color, joint});
    }
}

/// A shape with a point at each end, and one or two rings between them. All but the ground is made of these.
struct Crystal {
    glm::vec3 from{0};
    glm::vec3 to{0, 1, 0};
    /// For each ring: how far along it is, from 0 to 1, and its radius.
    std::vector<glm::vec2> rings;
    int sides = 5;
    glm::vec4 color{1};
    /// The color of the faces that meet at `to`.
    glm::vec4 tip = color;
    std::uint32_t joint = 0;
};

void addCrystal(Triangles& mesh, const Crystal& shape) {
    const glm::vec3 axis = glm::normalize(shape.to - shape.from);
    const glm::vec3 first =
        glm::normalize(glm::cross(axis, std::abs(axis.z) < 0.9f ? glm::vec3{0, 0, 1} : glm::vec3{1, 0, 0}));
    const glm::mat3 basis{first, axis, glm::cross(first, axis)};
    const auto corner = [&](glm::vec2 ring, int side) {
        const float turns = static_cast<float>(side % shape.sides) / static_cast<float>(shape.sides);
        return glm::mix(shape.from, shape.to, ring.x) + ring.y * (basis * around(turns));
    };
    const glm::vec2 low = shape.rings.front();
    const glm::vec2 high = shape.rings.back();
    for (int side = 0; side < shape.sides; ++side) {
        const int next = side + 1;
        addTriangle(mesh, {shape.from, corner(low, next), corner(low, side)}, shape.color, shape.joint);
        addTriangle(mesh, {shape.to, corner(high, side), corner(high, next)}, shape.tip, shape.joint);
        if (low != high) {
            addTriangle(mesh, {corner(low, side), corner(low, next), corner(high, next)}, shape.color,
                        shape.joint);
            addTriangle(mesh, {corner(low, side), corner(high, next), corner(high, side)}, shape.color,
                        shape.joint);
        }
    }
}

/// In the bind pose of chapter 40's character.
Triangles makeGolem() {
    using namespace character;
    constexpr glm::vec4 ice{0.62f, 0.62f, 0.62f, 0.4f};
    constexpr glm::vec4 darkIce{0.22f, 0.22f, 0.3f, 0.4f};
    constexpr glm::vec4 eye{1, 1, 1, 22};
    Triangles mesh;
    const auto add = [&](std::uint32_t joint, glm::vec3 from, glm::vec3 to, glm::vec2 ring, glm::vec4 color) {
        addCrystal(mesh,
                   {.from = from, .to = to, .rings = {ring}, .sides = 4, .color = color, .joint = joint});
    };
    addCrystal(mesh, {{0, 0.6f, 0}, {0, 1.36f, 0}, {{0.25f, 0.17f}, {0.72f, 0.32f}}, 6, ice, ice, chest});
    addCrystal(mesh, {{0, 1.24f, 0}, {0, 1.76f, 0}, {{0.2f, 0.19f}, {0.72f, 0.23f}}, 6, darkIce, ice, head});
    add(chest, {0, 0.95f, 0.23f}, {0, 1.17f, 0.31f}, {0.5f, 0.06f}, {1, 1, 1, 6});
    for (const float x : {1.0f, -1.0f}) {
        const std::uint32_t side = x > 0 ? 0 : toRight;
        add(head, {0.02f * x, 1.46f, 0.21f}, {0.18f * x, 1.54f, 0.15f}, {0.55f, 0.04f}, eye);
        add(head, {0.1f * x, 1.58f, 0}, {0.3f * x, 1.95f, -0.04f}, {0.25f, 0.07f}, ice);
        add(chest, {0.18f * x, 1.1f, 0}, {0.52f * x, 1.44f, 0}, {0.35f, 0.13f}, ice);
        add(leftArm + side, {0.3f * x, 1.25f, 0}, {0.36f * x, 0.84f, 0}, {0.35f, 0.1f}, darkIce);
        add(leftForearm + side, {0.35f * x, 1, 0}, {0.39f * x, 0.48f, 0}, {0.62f, 0.14f}, ice);
        add(leftThigh + side, {0.1f * x, 0.85f, 0}, {0.14f * x, 0.3f, 0}, {0.35f, 0.12f}, darkIce);
        add(leftShin + side, {0.14f * x, 0.56f, 0}, {0.16f * x, -0.02f, 0}, {0.85f, 0.16f}, ice);
    }
    return mesh;
}

/// Its crystal is at the origin, and it points along -z.
Triangles makeWand() {
    constexpr glm::vec4 brass{0.8f, 0.45f, 0.12f, 0.15f};
    Triangles mesh;
    addCrystal(
        mesh,
        {{0, 0, 0.7f}, {0, 0, 0.02f}, {{0.1f, 0.016f}, {0.95f, 0.012f}}, 6, {0.3f, 0.13f, 0.05f, 0.2f}});
    addCrystal(mesh, {{0, 0, 0.11f}, {0, 0, 0.02f}, {{0.6f, 0.026f}}, 6, brass});
    addCrystal(
        mesh, {{0, 0, 0.04f}, {0, 0, -0.09f}, {{0.35f, 0.022f}}, 4, {1, 0.3f, 0.04f, 3}, {1, 0.5f, 0.1f, 5}});
    for (const float turns : {0.08f, 0.41f, 0.75f}) {
        const glm::vec3 out{around(turns).x, around(turns).z, 0};
        addCrystal(mesh, {0.015f * out + glm::vec3{0, 0, 0.07f},
                          0.045f * out - glm::vec3{0, 0, 0.04f},
                          {{0.3f, 0.008f}},
                          4,
                          brass});
    }
    return mesh;
}

/// Rings of snow. The clearing is almost flat, and hills rise around it.
void addGround(Triangles& mesh) {
    constexpr int sectors = 36;
    const auto point = [](int ring, int sector) {
        const glm::vec3 random = scatter(ring * sectors + sector % sectors);
        const float radius = 0.7f * std::pow(1.2f, static_cast<float>(ring) + 0.5f * random.x);
        const float hills = 0.3f * std::max(radius - 30, 0.0f) * random.y * random.y;
        const float turns = (static_cast<float>(sector % sectors) + 0.5f * random.z) / sectors;
        return radius * around(turns) + glm::vec3{0, hills - 0.012f * std::min(radius, 14.0f) * random.y, 0};
    };
    for (int ring = 0; ring < 27; ++ring) {
        for (int sector = 0; sector < sectors; ++sector) {
            const glm::vec3 inner = point(ring, sector);
            const glm::vec3 outer = point(ring + 1, sector + 1);
            addTriangle(mesh, {inner, point(ring + 1, sector), outer}, snowColor);
            addTriangle(mesh, {inner, outer, point(ring, sector + 1)}, snowColor);
        }
    }
}

void addPine(Triangles& mesh, glm::vec3 foot, float height) {
    const auto at = [&](float part) { return foot + glm::vec3{0, part * height, 0}; };
    addCrystal(mesh, {at(-0.1f), at(0.6f), {{0.1f, 0.05f * height}}, 4, woodColor});
    for (const float tier : {0.0f, 1.0f, 2.0f}) {
        const float radius = (0.28f - 0.065f * tier) * height;
        addCrystal(mesh, {at(0.16f + 0.22f * tier),
                          at(0.6f + 0.2f * tier),
                          {{0, radius}, {0.3f, 0.62f * radius}},
                          6,
                          {0.02f, 0.12f, 0.08f, 0},
                          snowColor});
    }
}

Triangles makeLand() {
    constexpr glm::vec3 up{0, 1, 0};
    Triangles mesh;
    for (const Vector stone : stones) {
        const glm::vec3 foot = glm::vec3{stone.x, 0, stone.z} / static_cast<float>(meter);
        addCrystal(
            mesh,
            {foot - 0.4f * up, foot + 2.9f * up, {{0.05f, 0.68f}, {0.9f, 0.46f}}, 5, rockColor, snowColor});
        addCrystal(mesh, {foot + 3.1f * up, foot + 3.7f * up, {{0.4f, 0.15f}}, 4, {0.1f, 1, 0.4f, 3}});
    }
    // The fire pit: ashes, a ring of rocks, and logs.
    addCrystal(mesh, {-up, 0.1f * up, {{0.9f, 1.05f}}, 10, {0.3f, 0.05f, 0.01f, 1}});
    for (int index = 0; index < 12; ++index) {
        const glm::vec3 out = around(static_cast<float>(index) / 12);
        const glm::vec3 random = scatter(index);
        addCrystal(mesh, {out - 0.1f * up,
                          out + (0.22f + 0.14f * random.x) * up,
                          {{0.3f, 0.27f}, {0.8f, 0.15f + 0.06f * random.y}},
                          5,
                          rockColor});
        if (index % 2 == 0) {
            addCrystal(mesh,
                       {0.75f * out, 0.05f * out + 0.8f * up, {{0.02f, 0.1f}, {0.95f, 0.07f}}, 5, woodColor});
        }
    }
    constexpr int pines = 96;
    for (int index = 0; index < pines; ++index) {
        const glm::vec3 random = scatter(index + 5000);
        const float turns = (static_cast<float>(index) + random.x) / pines;
        addPine(mesh, (21 + 12 * random.y) * around(turns), 4 + 4 * random.z * random.z + 2 * random.y);
    }
    // It comes last, so that the depth test saves the shading of what the rest hides.
    addGround(mesh);
    return mesh;
}

} // namespace

std::vector<GameVertex> makeModel(ModelName name) {
    if (name == shardModel) {
        Triangles mesh;
        addCrystal(mesh, {{0, -1, 0}, {0, 1, 0}, {{0.4f, 0.5f}}, 4, {1, 1, 1, 1}});
        return mesh;
    }
    return name == wandModel ? makeWand() : name == golemModel ? makeGolem() : makeLand();
}

glm::vec3 scatter(std::int64_t seed) {
    // Multiplications and shifts spread each bit of the seed over all 64 bits.
    std::uint64_t bits = static_cast<std::uint64_t>(seed) + 1;
    for (int round = 0; round < 3; ++round) {
        bits *= 0x9E3779B97F4A7C15;
        bits ^= bits >> 29;
    }
    return glm::vec3{bits & 0xFFFF, (bits >> 16) & 0xFFFF, (bits >> 32) & 0xFFFF} / 65536.0f;
}

glm::vec3 around(float turns) {
    return {std::sin(glm::two_pi<float>() * turns), 0, std::cos(glm::two_pi<float>() * turns)};
}

} // namespace steps::game
