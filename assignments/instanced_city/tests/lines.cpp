#include "lines.hpp"

#include "oracle.hpp"

#include "shared/commands.hpp"
#include "support/catch.hpp"

#include <fmt/format.h>

namespace steps::test {
namespace {

Judgment judgeDraws(const Run& run) {
    for (const CommandList& commands : commandsOfFrames(run.trace)) {
        std::size_t draws = 0;
        std::size_t indexedDraws = 0;
        std::uint64_t instances = 0;
        for (const Call& command : commands) {
            draws += isDraw(command) ? 1 : 0;
            if (command.name == "vkCmdDrawIndexed") {
                ++indexedDraws;
                instances += command["instanceCount"].integer();
            }
        }
        if (draws > 3 || indexedDraws != draws || instances < 10'000) {
            return Problem{"Draw each building as an instance of an indexed mesh, in at most three calls of "
                           "drawIndexed. See chapter 15.",
                           fmt::format("A frame of 10,000 buildings has {} draws, and {} indexed instances.",
                                       draws, instances)};
        }
    }
    return findSetUpInFrames(run);
}

} // namespace

void judgeCity(Visibility visibility) {
    const Shot blocks{.scene = "blocks"};
    const Shot city{.scene = "city", .width = 148, .height = 107, .frames = 5};
    DrawingJudge rubric{{.unit = "instanced_city",
                         .visibility = visibility,
                         .oracle = expectedCity,
                         .slack = {.channel = 2},
                         .first = blocks,
                         .solids = Solids{.needsDepthTest = false},
                         .code = "city.cpp and city.vert",
                         .followsResize = true}};
    rubric.picture(
        "blocks", blocks,
        "Plain buildings that stand apart are wrong. Check u and v in city.vert. In city.cpp, check "
        "the vertex attributes, the shade of each face, and that its winding lets culling keep it.");
    rubric.picture("roofs", {.scene = "roofs"},
                   "Pointed roofs are wrong. Check the tip in city.vert. A steep roof turns two of its faces "
                   "away, and those must not cover the others: cull them in city.cpp, or draw them first.");
    rubric.picture(
        "windows", {.scene = "windows"},
        "The windows are wrong. Check which way s runs on each wall, and in city.frag the two colors "
        "and the number of each window's bit.");
    rubric.picture(
        "order", {.scene = "crowd"},
        "Buildings that cover each other are wrong. With no depth test, what is drawn last wins: in "
        "city.cpp, draw the far ones first.");
    rubric.picture(
        "view", {.scene = "drift", .width = 150, .height = 230, .frames = 5},
        "A later frame of a tall picture is wrong. In city.cpp, the span is across the shorter side, "
        "and the center moves with frame.seconds.");
    rubric.wholePicture(
        "view", city,
        "A wide picture of the whole city is wrong. In city.cpp, the span is across the shorter "
        "side, and all 10,000 buildings are in order. In city.frag, a building has up to 24 "
        "windows, and none is on its roof.");
    rubric.technique("few_draws", city, judgeDraws);
    rubric.conduct(city);
}

TEST_CASE("the city meets the rubric on the scenes that `check` uses", "[visible]") {
    judgeCity(Visibility::visible);
}

} // namespace steps::test
