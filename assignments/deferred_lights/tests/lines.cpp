#include "lines.hpp"

#include "oracle.hpp"
#include "plan.hpp"

#include "support/catch.hpp"

namespace steps::test {

void judgeGallery(Visibility visibility) {
    const auto wide = [](const char* scene, std::uint32_t frames = 1) {
        return Shot{.scene = scene, .width = 180, .height = 120, .frames = frames};
    };
    // Enough frames for each pair of a slot and a swapchain image to come around again.
    const Shot exhibition{.scene = "exhibition", .width = 101, .height = 75, .frames = 7};
    DrawingJudge rubric{{.unit = "deferred_lights",
                         .visibility = visibility,
                         .oracle = expectedGallery,
                         .slack = {.channel = 3},
                         .first = wide("matte")}};
    rubric.picture("matte", wide("matte"),
                   "Blocks with no gloss are wrong. Check the point that you work out from depth, that the "
                   "lamps add up, and that albedo is cleared to the backdrop.",
                   judgeDeferred);
    rubric.picture("highlights", wide("highlights"),
                   "Polished blocks are wrong. A highlight has the lamp's color and not the block's. Check "
                   "that the normal and the halfway vector are 1 long, and that shininess fits its format.",
                   judgeDeferred);
    rubric.picture("crowd", wide("crowd", 3),
                   "A later frame under 256 lamps is wrong. Use lampsAt(frame.seconds), clear both sums in "
                   "each frame, and mind that the eye may be inside a lamp's box.",
                   judgeDeferred);
    rubric.picture("glass", wide("glass"),
                   "Panes are wrong. Draw the farthest first, test depth but do not write it, and do not "
                   "multiply a highlight by the opacity.",
                   judgeDeferred);
    rubric.technique("plan", exhibition, judgePlan);
    rubric.technique("preserved", exhibition, judgePreserved);
    rubric.technique("on_chip", exhibition, judgeOnChip);
    rubric.conduct(exhibition);
}

TEST_CASE("the gallery meets the rubric on the scenes that `check` uses", "[visible]") {
    judgeGallery(Visibility::visible);
}

} // namespace steps::test
