#include "lines.hpp"

#include "oracle.hpp"

#include "support/catch.hpp"

#include <fmt/format.h>

#include <set>

namespace steps::test {
namespace {

Judgment judgeOffsets(const Run& run) {
    std::uint64_t sets = 0;
    for (const Call& call : run.trace.all("vkAllocateDescriptorSets")) {
        sets += call["descriptorSetCount"].integer();
    }
    std::set<std::string> offsets;
    for (const Call& bind : run.trace.frames().back().all("vkCmdBindDescriptorSets")) {
        if (bind["dynamicOffsetCount"] != 0) {
            offsets.insert(bind["dynamicOffsets"].json());
        }
    }
    const std::size_t buffers = run.trace.count("vkCreateBuffer");
    if (offsets.size() < 50 || sets > 4 || buffers > 10) {
        return Problem{
            "Give each body a range of a shared uniform buffer, and reach it with a dynamic offset. See "
            "chapter 17.",
            fmt::format("For 50 bodies there are {} dynamic offsets in a frame, {} sets and {} buffers.",
                        offsets.size(), sets, buffers)};
    }
    return findSetUpInFrames(run);
}

} // namespace

void judgeOrrery(Visibility visibility) {
    const auto later = [](const char* scene) { return Shot{.scene = scene, .frames = 4}; };
    const Shot globe{.scene = "globe", .width = 200, .height = 130, .frames = 4};
    const Shot system{.scene = "system", .width = 163, .height = 121, .frames = 5};
    // The mesh's flat faces lie a little inside a true sphere, and that moves the line where two spheres
    // meet.
    DrawingJudge rubric{{.unit = "orrery",
                         .visibility = visibility,
                         .oracle = expectedOrrery,
                         .slack = {.reach = 0.25, .channel = 2},
                         .first = globe}};
    rubric.picture("globe", globe,
                   "One spinning body is wrong. Check the camera's two matrices, the pattern, and that the "
                   "angles are in degrees.");
    rubric.picture("orbits", later("orbits"),
                   "Planets around a sun are wrong. Check the order of the matrices, and that a planet does "
                   "not inherit its sun's spin.");
    rubric.picture(
        "hierarchy", later("hierarchy"),
        "Moons are wrong. A parent may come later in the list, and passes on neither its size nor its spin.");
    rubric.picture("lighting", later("lighting"),
                   "The sunlight is wrong. Both the normal and the way to the origin must be in the world's "
                   "space, and have a length of 1.");
    rubric.picture("depth", later("depth"),
                   "Bodies that cut through each other are wrong. Check the depth buffer, and the pipeline's "
                   "depth test. See chapter 18.");
    rubric.picture("camera", later("camera"),
                   "The view of a planet is wrong. In each frame, the camera's target is the center of the "
                   "followed body.");
    rubric.technique("offsets", system, judgeOffsets);
    rubric.conduct(system);
}

TEST_CASE("the orrery meets the rubric on the scenes that `check` uses", "[visible]") {
    judgeOrrery(Visibility::visible);
}

} // namespace steps::test
