#include "lines.hpp"

#include "oracle.hpp"

#include "support/catch.hpp"

namespace steps::test {
namespace {

bool drawsMap(const Trace& frame) {
    bool inMapPass = false;
    for (const Call& call : frame.all("vkCmdBeginRendering|vkCmdDraw*")) {
        if (call.name == "vkCmdBeginRendering") {
            // The ruin's map has 512x512 texels.
            inMapPass = call["colorAttachmentCount"] == 0 && call["renderArea"]["extent"]["width"] == 512;
        } else if (inMapPass) {
            return true;
        }
    }
    return false;
}

Judgment judgeDepthPass(const Run& run) {
    for (const Trace& frame : run.trace.frames()) {
        if (!drawsMap(frame)) {
            return Problem{"Each frame must draw the blocks to the map, in a beginRendering of mapSide by "
                           "mapSide with no color attachment."};
        }
    }
    return findSetUpInFrames(run);
}

} // namespace

void judgeYard(Visibility visibility) {
    const auto wide = [](const char* scene, std::uint32_t frames = 1) {
        return Shot{.scene = scene, .width = 220, .height = 160, .frames = frames};
    };
    const Shot ruin{.scene = "ruin", .width = 163, .height = 121, .frames = 5};
    DrawingJudge rubric{{.unit = "shadow_map",
                         .visibility = visibility,
                         .oracle = expectedYard,
                         .slack = {.channel = 2},
                         .first = wide("lighting")}};
    rubric.picture("lighting", wide("lighting"),
                   "One block in the sun is wrong. Check its normals. If it has stripes, it shadows itself: "
                   "look it up from a little way along its normal.");
    rubric.picture("hard", wide("hard"),
                   "Shadows with a softness of 0 are wrong. Check that both passes use the same matrix for "
                   "the sun, and that the map keeps the faces nearest to it.");
    rubric.picture("soft", wide("soft"),
                   "Filtered shadows are wrong. Compare first and then average, weigh each texel by how much "
                   "of it the square covers, and lift the point by softness + 1 texels.");
    rubric.picture("outside", wide("outside"),
                   "A yard that is larger than its map is wrong. A texel outside the map lets the sun "
                   "through: neither clamp nor repeat.");
    rubric.picture("moving", wide("moving", 4),
                   "A later frame under a moving sun is wrong. Clear and draw the map in each frame, with "
                   "sunAt(frame.seconds).");
    rubric.technique("depth_pass", ruin, judgeDepthPass);
    rubric.conduct(ruin);
}

TEST_CASE("the shadows meet the rubric on the scenes that `check` uses", "[visible]") {
    judgeYard(Visibility::visible);
}

} // namespace steps::test
