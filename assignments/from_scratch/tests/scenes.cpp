#include "scenes.hpp"

#include "shared/dice.hpp"

#include <fmt/format.h>

namespace steps::test {
namespace {

/// A convex crystal: two rings of vertices between two tips. It is neither as deep as it is wide, nor the
/// same upside down.
void addCrystal(SceneFile& scene, Dice& dice) {
    const std::uint32_t sides = 2 * dice.roll(2, 3) + 1;
    const double depth = dice.between(0.55f, 0.7f);
    struct Ring {
        double height;
        double radius;
    };
    const std::vector<Ring> rings{{dice.between(1.2f, 1.4f), 0},
                                  {dice.between(0.4f, 0.6f), dice.between(0.7f, 0.8f)},
                                  {-0.5, 1},
                                  {dice.between(-1, -0.85f), 0}};
    for (std::size_t row = 0; row < rings.size(); ++row) {
        for (std::uint32_t column = 0; column <= sides; ++column) {
            const double angle = wholeTurn * (column % sides) / sides;
            const auto [height, radius] = rings[row];
            const Vec position{radius * std::sin(angle), height, depth * radius * std::cos(angle)};
            // The coordinates leave 0 to 1 on both sides, so the texture has to repeat.
            scene.vertices.push_back(
                {position, unit(position), 2.0 * column / sides - 0.5, 0.6 * static_cast<double>(row) - 0.4});
        }
    }
    for (std::uint32_t column = 0; column < sides; ++column) {
        for (std::uint32_t row = 0; row < 3; ++row) {
            const std::uint32_t above = row * (sides + 1) + column;
            const std::uint32_t below = above + sides + 1;
            if (row < 2) {
                scene.indices.insert(scene.indices.end(), {above, below, below + 1});
            }
            if (row > 0) {
                scene.indices.insert(scene.indices.end(), {above, below + 1, above + 1});
            }
        }
    }
}

/// Each texel is lighter or darker than a color of the texture's own.
Picture makeTexture(Dice& dice, std::uint32_t width, std::uint32_t height, std::size_t number) {
    Picture texture{.width = width, .height = height};
    for (std::uint32_t texel = 0; texel < width * height; ++texel) {
        const std::uint32_t lightness = dice.roll(0, 110);
        for (std::size_t channel = 0; channel < 3; ++channel) {
            const bool isStrong = ((number + 1) >> channel & 1) != 0;
            texture.bytes.push_back(
                static_cast<std::uint8_t>(lightness + (isStrong ? dice.roll(120, 145) : dice.roll(20, 60))));
        }
        texture.bytes.push_back(255);
    }
    return texture;
}

std::string wordsOf(Vec vector) {
    return fmt::format("{:.5f} {:.5f} {:.5f}", vector.x, vector.y, vector.z);
}

} // namespace

SceneFile makeScene(const std::string& kind, std::uint32_t seed) {
    Dice dice{seed};
    const bool hasAll = kind == "whole" || kind == "still";
    SceneFile scene{
        .background = {dice.between(0.01f, 0.04f), dice.between(0.01f, 0.04f), dice.between(0.04f, 0.09f)},
        .eye = {dice.between(-1.5f, 1.5f), dice.between(1.5f, 3), dice.between(7.5f, 8.5f)},
        .target = {dice.between(-0.3f, 0.3f), dice.between(0.1f, 0.4f), dice.between(-0.3f, 0.3f)},
        .fieldOfView = dice.between(34, 40),
        .sun = unit({dice.between(0.7f, 1.2f), dice.between(0.5f, 1), dice.between(0.3f, 0.7f)}),
        .ambient = hasAll || kind == "lighting" ? dice.between(0.1f, 0.25f) : 1,
    };
    addCrystal(scene, dice);

    const bool isTextured = hasAll || kind == "texture";
    const bool overlaps = hasAll || kind == "depth";
    if (isTextured || overlaps) {
        for (std::size_t number = 0; number < 4; ++number) {
            const std::uint32_t width = isTextured ? dice.roll(5, 9) : 1;
            const std::uint32_t height = isTextured ? dice.roll(2, 4) : 1;
            scene.textures.push_back(makeTexture(dice, width, height, number));
        }
    } else {
        scene.textures.push_back({.width = 1, .height = 1, .bytes = {255, 255, 255, 255}});
    }

    // Three stand apart from each other. The others cut through them.
    for (int index = 0; index < (overlaps ? 7 : 3); ++index) {
        const double across = index < 3 ? 2.5 * (index - 1) : 1.3 * (index - 4.5);
        const double direction = index % 2 == 0 ? 1 : -1;
        scene.objects.push_back({
            .texture = static_cast<std::size_t>(3 * index + 1) % scene.textures.size(),
            .position = {across, dice.between(-0.7f, 0.7f), dice.between(-0.3f, 0.3f)},
            .scale = dice.between(0.85f, 1.1f),
            .angle = 120.0 * index + dice.between(20, 70),
            .spin = direction * dice.between(3, 6) * (kind == "whole" || kind == "motion" ? 1 : 0),
        });
    }
    return scene;
}

std::string textOf(const SceneFile& scene, std::uint32_t windowWidth, std::uint32_t windowHeight) {
    std::string text = fmt::format(
        "scene 1\nwindow {} {}\nbackground {}\ncamera {}  {}  {:.5f}\nsun {}  {:.5f}\nvertices {}\n",
        windowWidth, windowHeight, wordsOf(scene.background), wordsOf(scene.eye), wordsOf(scene.target),
        scene.fieldOfView, wordsOf(scene.sun), scene.ambient, scene.vertices.size());
    for (const SceneVertex& vertex : scene.vertices) {
        text += fmt::format("{}  {}  {:.5f} {:.5f}\n", wordsOf(vertex.position), wordsOf(vertex.normal),
                            vertex.u, vertex.v);
    }
    text += fmt::format("indices {}\n", scene.indices.size());
    for (std::size_t at = 0; at < scene.indices.size(); ++at) {
        text += fmt::format("{}{}", scene.indices[at], at % 3 == 2 ? '\n' : ' ');
    }
    text += fmt::format("textures {}\n", scene.textures.size());
    for (const Picture& texture : scene.textures) {
        text += fmt::format("{} {}\n", texture.width, texture.height);
        for (std::size_t count = 1; count <= texture.bytes.size(); ++count) {
            const char* after = count % (std::size_t{4} * texture.width) == 0 ? "\n"
                                : count % 4 == 0                              ? "  "
                                                                              : " ";
            text += fmt::format("{}{}", texture.bytes[count - 1], after);
        }
    }
    text += fmt::format("objects {}\n", scene.objects.size());
    for (const SceneObject& object : scene.objects) {
        text += fmt::format("{}  {}  {:.5f}  {:.5f} {:.5f}\n", object.texture, wordsOf(object.position),
                            object.scale, object.angle, object.spin);
    }
    return text;
}

} // namespace steps::test
