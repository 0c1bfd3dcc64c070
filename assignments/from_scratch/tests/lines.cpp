#include "lines.hpp"

#include "shared/conduct.hpp"
#include "support/catch.hpp"
#include "takes.hpp"

#include <fmt/format.h>

namespace steps::test {
namespace {

constexpr const char* howToTry =
    "To try it: vksteps simulate {} --frames 10 --same-picture -- build/from_scratch scene.txt";

/// By then every disturbance of a window has come, and the last frame is a calm one.
constexpr std::uint32_t calmFrame = 6;

const Take whole{.scene = "whole", .user = {.frames = calmFrame}};

/// Its last frame has to be what the program draws in a window that has had this size from the start.
Judgment judgeResized(Takes& takes, const Take& take, std::uint32_t width, std::uint32_t height) {
    const Take fresh{.scene = take.scene, .width = width, .height = height};
    for (const Judgment& problem :
         {takes.judgeSize(take, width, height), takes.judgeSize(fresh, width, height)}) {
        if (problem) {
            return problem;
        }
    }
    if (Judgment finding = findNewFinding(takes.run(take), takes.run(whole))) {
        return finding;
    }
    Judgment problem = findOtherPicture(takes.run(take).picture(), takes.run(fresh).picture());
    if (problem) {
        problem->advice = "After a resize, the picture is not the one that your program draws when it starts "
                          "at that size. Take the aspect ratio, the "
                          "viewport, the scissor and the depth image's size from the swapchain's extent.";
    }
    return problem;
}

Judgment judgeResizing(Takes& takes) {
    const Take dragged{.scene = "still",
                       .width = 100,
                       .height = 60,
                       .user = {.frames = 4, .pixelsPerUnit = 2, .newWidth = 70, .newHeight = 85}};
    if (Judgment problem = judgeResized(takes, dragged, 140, 170)) {
        problem->advice = "On a screen with two pixels to a window unit, the window was resized, and Vulkan "
                          "did not report it. " +
                          problem->advice;
        return problem;
    }
    return onEachProfile(
        {"restless", "minimized"},
        [&](const std::string& profile) {
            const Take take{.scene = "still",
                            .width = 148,
                            .height = 107,
                            .user = {.frames = calmFrame},
                            .profile = profile};
            if (Judgment problem = takes.judgeEnding(take)) {
                return problem;
            }
            const Value size = takes.run(take).trace.last(
                "vkGetPhysicalDeviceSurfaceCapabilitiesKHR")["surfaceCapabilities"]["currentExtent"];
            return judgeResized(takes, take, static_cast<std::uint32_t>(size["width"].number()),
                                static_cast<std::uint32_t>(size["height"].number()));
        },
        howToTry);
}

Judgment judgeSteadyFrames(const Run& run) {
    const Trace costly =
        run.trace.between(run.trace.first("vkQueuePresentKHR"), run.trace.last("vkQueuePresentKHR"))
            .all(fmt::format("vkCreate*|vkAllocate*|{}", idleWaits));
    if (costly.empty()) {
        return std::nullopt;
    }
    return Problem{"A frame after the first calls " + costly[0].name +
                   ". Create objects before the loop, and wait for a frame's fence instead of the whole GPU. "
                   "See chapter 09."};
}

Judgment judgeValidity(const Run& run) {
    if (Judgment finding = findAnyFinding(run)) {
        return finding;
    }
    // Validation reports a leak only when the leaked object's parent is destroyed.
    if (run.trace.count("vkDestroyInstance") == 0) {
        return Problem{"Your program never destroys its instance. When the window is closed, wait for the "
                       "GPU, destroy every object, and return from main."};
    }
    return std::nullopt;
}

Judgment judgeProfile(Takes& takes, const std::string& profile) {
    Take take = whole;
    take.profile = profile;
    if (profile == "lagging") {
        // The frames that follow are recorded before the judged one is drawn, and must not change it.
        take.cutAt = take.user.frames;
        take.user.frames += 4;
    }
    if (Judgment problem = takes.judgeEnding(take)) {
        return problem;
    }
    if (Judgment finding = findNewFinding(takes.run(take), takes.run(whole))) {
        return finding;
    }
    // A shader with checks in it may round another way, and move an edge. Such a picture is still right.
    const Judgment other = findOtherPicture(takes.run(take).picture(), takes.run(whole).picture());
    return other && takes.judgePicture(take, "") ? other : std::nullopt;
}

} // namespace

void judgeFromScratch(Visibility visibility) {
    Takes takes{visibility};
    bool hasShape = false;
    judge("shape", visibility, [&] {
        const Judgment problem = takes.judgePicture(
            {.scene = "shape"}, "White objects with no shading are wrong. Check the background and the "
                                "swapchain's sRGB format, the camera with its aspect ratio, that y is "
                                "flipped once, the winding, and each object's scale, angle and position. "
                                "Look in main.cpp and scene.vert.");
        hasShape = !problem;
        return problem;
    });
    // A program that draws nothing is silent and portable, so every other line waits for the first.
    bool hasAllPictures = true;
    const auto judgeLine = [&](const std::string& line, const std::function<Judgment()>& test) {
        judge(line, visibility, [&] {
            return hasShape ? test() : Problem{"This line counts once the rubric's first line is earned."};
        });
    };
    const auto judgePicture = [&](const std::string& line, const Take& take, const std::string& advice) {
        judgeLine(line, [&] {
            const Judgment problem = takes.judgePicture(take, advice);
            hasAllPictures = hasAllPictures && !problem;
            return problem;
        });
    };
    const auto judgeWhole = [&](const std::string& line, const std::function<Judgment()>& test) {
        judgeLine(line, [&] {
            const Judgment problem = takes.judgeSize(whole, whole.width, whole.height);
            return problem ? problem : test();
        });
    };

    judgePicture("lighting", {.scene = "lighting", .width = 150, .height = 170},
                 "The sunlight is wrong. Turn each normal with its object, normalize it again in scene.frag, "
                 "and let no dot product go below 0.");
    judgePicture("texture", {.scene = "texture"},
                 "The textures are wrong. In main.cpp, check that each object gets its own texture, the sRGB "
                 "format, the width and the height, and the "
                 "sampler's linear filters and repeating address modes. See chapter 19.");
    judgePicture("depth", {.scene = "depth"},
                 "Objects of one color each, which cut through each other, are wrong. In main.cpp, check the "
                 "depth attachment, the depth test and depth "
                 "writes, and that each object gets its own 1x1 texture. See chapter 18.");
    judgePicture("motion", {.scene = "motion", .user = {.frames = 5}},
                 "Spinning objects are wrong. In main.cpp, each object's angle is angle + spin * n in "
                 "degrees, where n counts the frames from 0.");
    // A mistake that has cost its own line does not cost this one too.
    if (hasShape && hasAllPictures) {
        judgePicture("motion", whole,
                     "A scene with everything at once is wrong. The light has to follow each object's spin, "
                     "and is multiplied by the texture's color.");
    }
    judgeWhole("resizing", [&] { return judgeResizing(takes); });
    judgeWhole("steady", [&] { return judgeSteadyFrames(takes.run(whole)); });
    judgeWhole("valid", [&] { return judgeValidity(takes.run(whole)); });
    judgeWhole("portable", [&] {
        // These three look inside shaders and frames, so they are worth a second scene.
        std::vector<std::string> profiles{"discrete", "mobile", "lagging"};
        if (visibility == Visibility::visible) {
            profiles.insert(profiles.end(), {"minimum", "integrated", "portability", "split-present",
                                             "two-gpus", "hdr", "wayland", "assisted"});
        }
        return onEachProfile(
            profiles, [&](const std::string& profile) { return judgeProfile(takes, profile); }, howToTry);
    });
}

TEST_CASE("the program meets the rubric on the scenes that `check` uses", "[visible]") {
    judgeFromScratch(Visibility::visible);
}

} // namespace steps::test
