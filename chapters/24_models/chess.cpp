#include "24_models/chess.hpp"

#include <cctype>
#include <cmath>
#include <map>
#include <string_view>

namespace steps {
namespace {

/// The profile of a surface of revolution, from the bottom up. Each point is a radius and a height.
using Outline = std::vector<glm::vec2>;

/// A foot and a stem, with a collar at this height.
Outline stemUpTo(float height) {
    return {{0.36f, 0},
            {0.37f, 0.07f},
            {0.34f, 0.13f},
            {0.27f, 0.17f},
            {0.28f, 0.22f},
            {0.2f, 0.28f},
            {0.14f, 0.2f + 0.4f * height},
            {0.11f, height - 0.05f},
            {0.22f, height - 0.02f},
            {0.22f, height + 0.02f},
            {0.1f, height + 0.05f}};
}

Outline withPoints(Outline outline, const Outline& more) {
    outline.insert(outline.end(), more.begin(), more.end());
    return outline;
}

/// Ends an outline with a ball, or with an egg.
Outline withBall(Outline outline, float center, glm::vec2 radii) {
    for (int step = 2; step <= 10; ++step) {
        const float angle = glm::pi<float>() * static_cast<float>(step) / 10;
        outline.push_back(glm::vec2{0, center} + radii * glm::vec2{std::sin(angle), -std::cos(angle)});
    }
    return outline;
}

std::map<char, Outline> pieceOutlines() {
    const Outline tower{{0.2f, 0.85f}, {0.27f, 0.9f}, {0.27f, 1.1f}, {0.19f, 1.1f}, {0.19f, 1}, {0, 1}};
    const Outline crown{{0.15f, 1.35f}, {0.27f, 1.55f}, {0.18f, 1.55f}, {0.08f, 1.62f}};
    const Outline cap{{0.14f, 1.45f}, {0.24f, 1.68f}, {0.2f, 1.73f}, {0.05f, 1.77f}};
    return {
        {'p', withBall(stemUpTo(0.55f), 0.75f, {0.19f, 0.19f})},
        {'r', withPoints(stemUpTo(0.75f), tower)},
        {'b', withBall(stemUpTo(0.85f), 1.14f, {0.17f, 0.28f})},
        {'q', withBall(withPoints(stemUpTo(1.15f), crown), 1.68f, {0.08f, 0.08f})},
        {'k', withBall(withPoints(stemUpTo(1.25f), cap), 1.92f, {0.08f, 0.17f})},
    };
}

/// Starts a primitive at the model's end. addQuad then fills it.
void beginPrimitive(Model& model, std::size_t material) {
    model.primitives.push_back({
        .firstIndex = static_cast<std::uint32_t>(model.indices.size()),
        .firstVertex = static_cast<std::uint32_t>(model.vertices.size()),
        .material = material,
    });
}

/// The corners go counterclockwise.
void addQuad(Model& model, std::initializer_list<ModelVertex> corners) {
    Primitive& primitive = model.primitives.back();
    const auto first = static_cast<std::uint32_t>(model.vertices.size()) - primitive.firstVertex;
    for (const ModelVertex& corner : corners) {
        model.vertices.push_back(corner);
        primitive.bounds.add(corner.position);
    }
    model.indices.insert(model.indices.end(), {first, first + 1, first + 2, first, first + 2, first + 3});
    primitive.indexCount += 6;
}

/// The normal at the end of a segment where it meets `neighbor`. A gentle bend is smoothed, and a sharp edge
/// stays sharp.
glm::vec2 normalAt(const Outline& outline, std::size_t segment, std::size_t neighbor) {
    const auto outward = [&](std::size_t index) {
        const glm::vec2 along = glm::normalize(outline[index + 1] - outline[index]);
        return glm::vec2{along.y, -along.x};
    };
    const bool smooth = neighbor < outline.size() - 1 && glm::dot(outward(segment), outward(neighbor)) > 0.7f;
    return smooth ? glm::normalize(outward(segment) + outward(neighbor)) : outward(segment);
}

/// Adds the surface that the outline makes when it is rotated around the y axis. With four sides the result
/// is square, and gets no normals, so that it has flat shading.
void addRevolved(Model& model, const Outline& outline, int sides, std::size_t material) {
    const auto vertexAt = [&](glm::vec2 point, glm::vec2 normal, int side) {
        const float angle =
            glm::two_pi<float>() * (static_cast<float>(side % sides) + 0.5f) / static_cast<float>(sides);
        const auto turn = [&](glm::vec2 flat) {
            return glm::vec3{flat.x * std::sin(angle), flat.y, flat.x * std::cos(angle)};
        };
        return ModelVertex{.position = turn(point), .normal = sides > 4 ? turn(normal) : glm::vec3{0}};
    };
    beginPrimitive(model, material);
    for (std::size_t segment = 0; segment + 1 < outline.size(); ++segment) {
        const glm::vec2 below = normalAt(outline, segment, segment == 0 ? 0 : segment - 1);
        const glm::vec2 above = normalAt(outline, segment, segment + 1);
        for (int side = 0; side < sides; ++side) {
            addQuad(model,
                    {vertexAt(outline[segment], below, side), vertexAt(outline[segment], below, side + 1),
                     vertexAt(outline[segment + 1], above, side + 1),
                     vertexAt(outline[segment + 1], above, side)});
        }
    }
}

/// A texture of 2x2 squares of the board, with wood grain.
Picture paintSquares() {
    constexpr int square = 64;
    Picture picture{.width = 2 * square, .height = 2 * square};
    for (int y = 0; y < 2 * square; ++y) {
        for (int x = 0; x < 2 * square; ++x) {
            const bool dark = x / square != y / square;
            const double grain = 0.95 + 0.05 * std::sin(0.7 * (dark ? x : y) + 2 * std::sin(0.09 * (x + y)));
            const glm::u8vec3 wood{grain * (dark ? glm::dvec3{128, 78, 46} : glm::dvec3{226, 192, 140})};
            picture.bytes.insert(picture.bytes.end(), {wood.r, wood.g, wood.b, 255});
        }
    }
    return picture;
}

enum ChessMaterial : std::size_t { squares, rim, whitePieces, blackPieces };

void addBoard(Model& model) {
    beginPrimitive(model, squares);
    const auto corner = [](float x, float z) {
        return ModelVertex{.position = {x, 0, z}, .normal = {0, 1, 0}, .uv = {x / 2, z / 2}};
    };
    addQuad(model, {corner(-4, -4), corner(-4, 4), corner(4, 4), corner(4, -4)});
    addRevolved(model, {{0, -0.4f}, {6.5f, -0.4f}, {6.5f, -0.1f}, {6.3f, 0}, {4 * std::sqrt(2.0f), 0}}, 4,
                rim);
    model.parts = {{.primitive = 0}, {.primitive = 1}};
}

} // namespace

Model makeChessScene() {
    Model model{
        .materials = {{.picture = 0, .roughness = 0.7f},
                      {.color = {0.1f, 0.04f, 0.02f, 1}, .roughness = 0.6f},
                      {.color = {0.85f, 0.78f, 0.62f, 1}, .roughness = 0.35f},
                      {.color = {0.3f, 0.02f, 0.025f, 1}, .roughness = 0.3f}},
        .pictures = {paintSquares()},
    };
    addBoard(model);

    // From the far rank to the near one. White's pieces are in capitals.
    constexpr std::string_view position = "r..q.rk."
                                          "pb..bppp"
                                          ".p..p..."
                                          "..pp...."
                                          "...P.B.."
                                          "..PBP..."
                                          "PPQ..PPP"
                                          "R....RK.";
    const std::map<char, Outline> outlines = pieceOutlines();
    std::map<char, std::size_t> primitives;
    for (int square = 0; square < 64; ++square) {
        const char piece = position[square];
        if (piece == '.') {
            continue;
        }
        if (primitives.try_emplace(piece, model.primitives.size()).second) {
            const auto kind = static_cast<char>(std::tolower(piece));
            addRevolved(model, withPoints({{0, 0}}, outlines.at(kind)), 24,
                        kind == piece ? blackPieces : whitePieces);
        }
        const int rank = square / 8;
        const glm::dvec3 place{square % 8 - 3.5, 0, rank - 3.5};
        model.parts.push_back(
            {.primitive = primitives[piece], .toScene = glm::translate(glm::dmat4{1}, place)});
    }
    return model;
}

Model makeChessPiece(char kind, glm::vec3 color) {
    Model model{.parts = {{.primitive = 0}}, .materials = {{.color = {color, 1}, .roughness = 0.35f}}};
    addRevolved(model, withPoints({{0, 0}}, pieceOutlines().at(kind)), 24, /*material=*/0);
    return model;
}

} // namespace steps
