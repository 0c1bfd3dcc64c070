#include "takes.hpp"

#include "common/environment.hpp"
#include "oracle.hpp"
#include "shared/drawing_judge.hpp"

#include <fmt/format.h>

namespace steps::test {
namespace {

/// A sampler may round its weights, and a GPU its corners and its sines.
constexpr Slack slack{.reach = 0.25, .channel = 3};

std::size_t framesShownIn(const Run& run) {
    return run.trace.all("vkQueuePresentKHR")
        .where([](const Call& call) { return !call["result"].text().starts_with("VK_ERROR"); })
        .size();
}

} // namespace

const Run& Takes::run(const Take& take) {
    const Environment window = inHeadlessWindow(take.user, take.profile);
    const std::string key = fmt::format("{} {} {} {} {} {}", take.scene, take.width, take.height,
                                        take.profile, take.cutAt, window.at("STEPS_WINDOW_SCRIPT"));
    if (!runs_.contains(key)) {
        const std::string text = textOf(makeScene(take.scene, seedFor(visibility_)), take.width, take.height);
        const TemporaryFolder folder;
        writeFile(folder.path() / "scene.txt", text);
        // For the student to try, beside the pictures of the lines that fail.
        if (const std::filesystem::path kept = getEnvironment("STEPS_PICTURES");
            !kept.empty() && visibility_ == Visibility::visible &&
            !std::ranges::any_of(
                runs_, [&](const auto& earlier) { return earlier.first.starts_with(take.scene + ' '); })) {
            writeFile(kept / (take.scene + ".txt"), text);
        }
        const Environment cut =
            take.cutAt != 0 ? Environment{{"VKSTEPS_FRAMES", std::to_string(take.cutAt)}} : Environment{};
        runs_.emplace(key, runWholeProgram("from_scratch", {(folder.path() / "scene.txt").string()},
                                           merged(window, cut)));
    }
    return runs_.at(key);
}

Judgment Takes::judgeEnding(const Take& take) {
    const Run& made = run(take);
    if (Judgment problem = howItEnded(made)) {
        return problem;
    }
    if (!made.madeInstance) {
        return Problem{"Your program ended before it had created a Vulkan instance. Write it in main.cpp."};
    }
    if (!made.screenshot || framesShownIn(made) < take.lastFrame()) {
        return Problem{"Your program ended before its window was closed. Draw and present frames until "
                       "glfwWindowShouldClose returns true. "
                       "A swapchain that is out of date is no reason to stop.",
                       made.outcome.err};
    }
    if (framesShownIn(made) > take.user.frames) {
        return Problem{"Your program went on presenting after its window was closed. Call glfwPollEvents in "
                       "each frame, and ask glfwWindowShouldClose before each frame."};
    }
    return std::nullopt;
}

Judgment Takes::judgeSize(const Take& take, std::uint32_t width, std::uint32_t height) {
    if (Judgment problem = judgeEnding(take)) {
        return problem;
    }
    const Picture& picture = run(take).picture();
    if (picture.width == width && picture.height == height) {
        return std::nullopt;
    }
    return Problem{
        "The last frame does not have the size of the window's framebuffer. " +
            std::string{width == take.width && height == take.height
                            ? "Open a window of the scene's size, and give the swapchain the size that "
                              "glfwGetFramebufferSize returns. See chapter 06."
                            : "Keep the window resizable. Replace the swapchain when it is out of date, and "
                              "also when glfwGetFramebufferSize gives a new size. See chapter 09."},
        fmt::format("The framebuffer has {}x{} pixels, and the frame has {}x{}.", width, height,
                    picture.width, picture.height)};
}

Judgment Takes::judgePicture(const Take& take, const std::string& advice) {
    if (Judgment problem = judgeSize(take, take.width, take.height)) {
        return problem;
    }
    const Run& made = run(take);
    const Picture expected = nearestAllowedPicture(
        fmt::format("{}-{}x{}-{}", take.scene, take.width, take.height, take.lastFrame()), made.picture(),
        [&](const Picture& seen) {
            return expectedScene(makeScene(take.scene, seedFor(visibility_)), take.lastFrame() - 1, seen);
        },
        slack);
    const std::string difference = describeDifference({
        .actual = made.picture(),
        .expected = expected,
        .area = [](std::uint32_t, std::uint32_t) { return true; },
        .tolerance = slack.channel,
        .name = visibility_ == Visibility::visible && take.profile.empty() ? take.scene : "",
    });
    if (difference.empty()) {
        return std::nullopt;
    }
    return Problem{blameMisuse(made) + advice,
                   fmt::format("{}\nThat is frame n = {} of the scene build/{}.txt.\n{}", difference,
                               take.lastFrame() - 1, take.scene,
                               made.findings.all.empty()
                                   ? ""
                                   : "Validation may know why: " + made.findings.all.front().text)};
}

} // namespace steps::test
