#include "lines.hpp"

#include "oracle.hpp"

#include "support/catch.hpp"

#include <fmt/format.h>

namespace steps::test {
namespace {

Judgment judgeDraws(const Run& run) {
    for (const Trace& frame : run.trace.frames()) {
        const Trace draws = frame.all("vkCmdDraw*");
        std::uint64_t instances = 0;
        for (const Call& draw : draws.all("vkCmdDrawIndexed")) {
            instances += draw["instanceCount"].integer();
        }
        if (draws.size() > 3 || draws.count("vkCmdDrawIndexed") != draws.size() || instances < 10'000) {
            return Problem{"Draw each building as an instance of an indexed mesh, in at most three calls of "
                           "drawIndexed. See chapter 15.",
                           fmt::format("A frame of 10,000 buildings has {} draws, and {} indexed instances.",
                                       draws.size(), instances)};
        }
    }
    return findSetUpInFrames(run);
}

} // namespace

void judgeCity(Visibility visibility) {
    const Shot blocks{.scene = "blocks"};
    const Shot city{.scene = "city", .width = 163, .height = 121, .frames = 5};
    DrawingJudge rubric{{.unit = "instanced_city",
                         .visibility = visibility,
                         .oracle = expectedCity,
                         .slack = {.channel = 2},
                         .first = blocks}};
    rubric.picture("blocks", blocks,
                   "Plain buildings that stand apart are wrong. Check u and v, the shade of each face, and "
                   "that culling keeps the faces that can be seen.");
    rubric.picture("roofs", {.scene = "roofs"},
                   "Pointed roofs are wrong. A steep roof turns two of its faces away, and those must not "
                   "cover the others.");
    rubric.picture(
        "windows", {.scene = "windows"},
        "The windows are wrong. Check which way s runs on each wall, and the number of each window's bit.");
    rubric.picture("order", {.scene = "crowd"},
                   "Buildings that cover each other are wrong. With no depth test, what is drawn last wins: "
                   "draw the far ones first.");
    rubric.picture("view", {.scene = "drift", .width = 150, .height = 230, .frames = 5},
                   "A later frame of a tall picture is wrong. The span is across the shorter side, and the "
                   "center moves with frame.seconds.");
    rubric.technique("few_draws", city, judgeDraws);
    rubric.conduct(city);
}

TEST_CASE("the city meets the rubric on the scenes that `check` uses", "[visible]") {
    judgeCity(Visibility::visible);
}

} // namespace steps::test
