#include "lines.hpp"

#include "oracle.hpp"

#include "shared/commands.hpp"
#include "support/catch.hpp"

#include <fmt/format.h>

#include <set>

namespace steps::test {
namespace {

/// How many of the draws have dynamic offsets that no earlier one had.
std::size_t countOwnOffsets(const CommandList& commands) {
    std::map<std::uint64_t, std::string> boundToSets;
    std::set<std::map<std::uint64_t, std::string>> drawnWith;
    for (const Call& command : commands) {
        if (command.name == "vkCmdBindDescriptorSets" && command["dynamicOffsetCount"] != 0) {
            boundToSets[command["firstSet"].integer()] = command["dynamicOffsets"].json();
        } else if (isDraw(command) && !boundToSets.empty()) {
            drawnWith.insert(boundToSets);
        }
    }
    return drawnWith.size();
}

Judgment judgeOffsets(const Run& run) {
    for (const CommandList& commands : commandsOfFrames(run.trace)) {
        if (const std::size_t offsets = countOwnOffsets(commands); offsets < 50) {
            return Problem{
                "Give each body a range of a shared uniform buffer, and bind it with a dynamic offset "
                "before the body's draw. See chapter 17.",
                fmt::format("A frame of 50 bodies draws with {} different dynamic offsets.", offsets)};
        }
    }
    std::uint64_t sets = 0;
    for (const Call& call : run.trace.all("vkAllocateDescriptorSets")) {
        sets += call["descriptorSetCount"].integer();
    }
    if (const std::size_t buffers = run.trace.count("vkCreateBuffer"); sets > 4 || buffers > 10) {
        return Problem{
            "The program may have at most 4 descriptor sets and 10 buffers. With dynamic offsets, all "
            "bodies can share one of each. See chapter 17.",
            fmt::format("It has {} sets and {} buffers.", sets, buffers)};
    }
    return findSetUpInFrames(run);
}

} // namespace

void judgeOrrery(Visibility visibility) {
    const auto later = [](const char* scene) { return Shot{.scene = scene, .frames = 4}; };
    const Shot globe{.scene = "globe", .width = 200, .height = 130, .frames = 4};
    const Shot system = dragged({.scene = "system", .width = 148, .height = 107, .frames = 5});
    // The mesh's flat faces lie a little inside a true sphere, and that moves the line where two spheres
    // meet.
    DrawingJudge rubric{{.unit = "orrery",
                         .visibility = visibility,
                         .oracle = expectedOrrery,
                         .slack = {.reach = 0.25, .channel = 2},
                         .first = globe,
                         .solids = Solids{.hasGivenMeshes = true},
                         .lopsided = later("orbits"),
                         .code = "orrery.cpp",
                         .followsResize = true}};
    rubric.picture("globe", globe,
                   "One spinning body is wrong. Check the pattern in body.frag, and that body.vert's block "
                   "matches your struct. In orrery.cpp, check the camera's two matrices, and that the angles "
                   "go from degrees to radians.");
    rubric.picture(
        "orbits", later("orbits"),
        "Planets around a sun are wrong. In orrery.cpp, check the order of the matrices in F and M, "
        "and that a planet does not inherit its sun's spin.");
    rubric.picture(
        "hierarchy", later("hierarchy"),
        "Moons are wrong. Check F in orrery.cpp: a parent may come later in the list, and passes on "
        "neither its size nor its spin. A body with no parent has its own orbit too.");
    rubric.picture(
        "lighting", later("lighting"),
        "The sunlight is wrong. In body.vert and body.frag, both the normal and the way to the origin "
        "must be in the world's space, and have a length of 1.");
    rubric.picture(
        "depth", later("depth"),
        "Bodies that cut through each other are wrong. In orrery.cpp, check the depth buffer, and the "
        "pipeline's depth test. See chapter 18.");
    rubric.picture("camera", dragged({.scene = "camera", .width = 160, .height = 200, .frames = 4}),
                   "The view that follows a body is wrong. In each frame of showOrrery(), take readCamera(), "
                   "move its target to the center of the followed body, and use its own two matrices.");
    rubric.technique("offsets", system, judgeOffsets);
    rubric.wholePicture(
        "offsets", system,
        "A few bodies are right, but fifty are not. In showOrrery(), each needs a range of its "
        "own. In body.frag, the light depends on `shines`, the normal and the way to the origin.");
    rubric.conduct(system);
}

TEST_CASE("the orrery meets the rubric on the scenes that `check` uses", "[visible]") {
    judgeOrrery(Visibility::visible);
}

} // namespace steps::test
