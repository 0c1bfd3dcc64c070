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
    const Shot exhibition = dragged({.scene = "exhibition", .width = 95, .height = 67, .frames = 7});
    DrawingJudge rubric{{.unit = "deferred_lights",
                         .visibility = visibility,
                         .oracle = expectedGallery,
                         .slack = {.channel = 3},
                         .first = wide("matte"),
                         .solids = Solids{.hasGivenMeshes = true},
                         .code = "gallery.cpp",
                         .followsResize = true}};
    rubric.picture(
        "matte", wide("matte"),
        "Blocks with no gloss are wrong. In gallery_lamp.frag, check the point that you work out from "
        "depth, and in gallery_compose.frag the sum. In gallery.cpp, check that the blocks have a depth "
        "test, that the lamps add up, and that albedo is cleared to the backdrop. Culling must keep "
        "what covers the lamps' pixels and the frame, so check its winding.",
        judgeDeferred);
    rubric.picture("highlights", wide("highlights"),
                   "Polished blocks are wrong. A highlight has the lamp's color and not the block's. In "
                   "gallery_lamp.frag, check that the normal and the halfway vector are 1 long. Check that "
                   "gallery_surface.frag stores gloss and shininess, and that shininess fits its format.",
                   judgeDeferred);
    rubric.picture(
        "crowd", {.scene = "crowd", .width = 130, .height = 150, .frames = 3},
        "A later frame under 256 lamps is wrong. In showGallery(), use lampsAt(frame.seconds), and "
        "clear both sums in each frame. The eye may be inside a lamp's box, so cull its front faces.",
        judgeDeferred);
    rubric.picture(
        "glass", dragged(wide("glass", 2)),
        "Panes are wrong. In showGallery(), draw the farthest first, cull their back faces, and test "
        "depth but do not write it. In gallery_glass.frag, do not multiply a highlight by the opacity.",
        judgeDeferred);
    rubric.wholePicture(
        "glass", exhibition,
        "Glass and polished blocks are wrong once the lamps and the camera move. In showGallery(), "
        "give the highlights of both this frame's lamps and this frame's eye. A pane may be opaque.");
    rubric.technique("plan", exhibition, judgePlan);
    rubric.technique("preserved", exhibition, judgePreserved);
    rubric.technique("on_chip", exhibition, judgeOnChip);
    rubric.conduct(exhibition);
    rubric.technique("valid", exhibition, judgeDependencies);
}

TEST_CASE("the gallery meets the rubric on the scenes that `check` uses", "[visible]") {
    judgeGallery(Visibility::visible);
}

} // namespace steps::test
