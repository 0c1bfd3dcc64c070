#include "lines.hpp"

#include "oracle.hpp"

#include "../program/yards.hpp"
#include "shared/commands.hpp"
#include "support/catch.hpp"

namespace steps::test {
namespace {

/// The places in `commands` of the draws to a map of that size.
std::vector<std::size_t> drawsToMap(const CommandList& commands, std::uint32_t side) {
    std::vector<std::size_t> draws;
    bool inMapPass = false;
    for (std::size_t at = 0; at < commands.size(); ++at) {
        const Call& command = commands[at];
        if (beginsPass(command)) {
            inMapPass = command.name == "vkCmdBeginRendering" &&
                        attachmentsIn(command, "colorAttachments").empty() &&
                        command["renderArea"]["extent"]["width"] == side &&
                        command["renderArea"]["extent"]["height"] == side;
        } else if (inMapPass && isDraw(command)) {
            draws.push_back(at);
        }
    }
    return draws;
}

bool hasDepthBias(const Trace& trace, const CommandList& commands, std::size_t draw) {
    const auto isSet = [&](const char* field) {
        const std::optional<Value> value = stateOf(trace, commands, draw, field);
        return value && value->json() != "false" && value->json() != "0";
    };
    return isSet("depthBiasEnable") && (isSet("depthBiasConstantFactor") || isSet("depthBiasSlopeFactor"));
}

Judgment judgeDepthPass(const Run& run, std::uint32_t mapSide) {
    for (const CommandList& commands : commandsOfFrames(run.trace)) {
        const std::vector<std::size_t> draws = drawsToMap(commands, mapSide);
        if (draws.empty()) {
            return Problem{"Each frame must draw the blocks to the map, in a beginRendering of mapSide by "
                           "mapSide with no color attachment."};
        }
        if (hasDepthBias(run.trace, commands, draws.back())) {
            return Problem{
                "The map is drawn with a depth bias, whose size differs between GPUs. Lift the point "
                "that you look up instead."};
        }
    }
    return findSetUpInFrames(run);
}

} // namespace

void judgeYard(Visibility visibility) {
    const auto wide = [](const char* scene) { return Shot{.scene = scene, .width = 220, .height = 160}; };
    const Shot mixed = dragged({.scene = "mixed", .width = 148, .height = 107, .frames = 5});
    DrawingJudge rubric{{.unit = "shadow_map",
                         .visibility = visibility,
                         .oracle = expectedYard,
                         .slack = {.channel = 2},
                         .first = wide("lighting"),
                         .solids = Solids{.hasGivenMeshes = true},
                         .code = "shadows.cpp",
                         .followsResize = true}};
    rubric.picture(
        "lighting", wide("lighting"),
        "One block in the sun is wrong. Check its normals in receiver.vert, and the result in "
        "receiver.frag. If it has stripes, it shadows itself: look it up from a little way along its "
        "normal. If it is dark all over, check the sun's matrix and the map's pass in shadows.cpp.");
    rubric.picture(
        "hard", wide("hard"),
        "Shadows with a softness of 0 are wrong. Check that caster.vert and receiver.vert use the same "
        "matrix for the sun, and which texel receiver.frag reads. The map must keep the faces nearest "
        "to the sun: in shadows.cpp, check its depth test, and its culling, since a mirrored map has "
        "the other winding.");
    rubric.picture(
        "soft", wide("soft"),
        "Filtered shadows are wrong. In receiver.frag, compare first and then average, and weigh each "
        "texel by how much of it the square covers. Lift the point by softness + 1 texels.");
    rubric.picture(
        "outside", wide("outside"),
        "A yard that is larger than its map is wrong. In receiver.frag, a texel outside the map lets "
        "the sun through: neither clamp nor repeat.");
    rubric.picture("moving", dragged({.scene = "moving", .width = 170, .height = 200, .frames = 4}),
                   "A later frame under a moving sun is wrong. In showYard(), clear and draw the map in each "
                   "frame, with sunAt(frame.seconds) and the camera's own two matrices.");
    rubric.wholePicture(
        "outside", mixed,
        "Soft shadows on a small, deep map are wrong. In receiver.frag, each texel of the square "
        "that lies outside the map lets the sun through. In shadows.cpp, the sun's matrix must "
        "cover all of yard.depth, both ways.");
    rubric.technique("depth_pass", mixed, [&](const Run& run) {
        return judgeDepthPass(run, makeYard(mixed.scene, seedFor(visibility)).mapSide);
    });
    rubric.conduct(mixed);
}

TEST_CASE("the shadows meet the rubric on the scenes that `check` uses", "[visible]") {
    judgeYard(Visibility::visible);
}

} // namespace steps::test
