#include "lines.hpp"

#include "rules.hpp"

#include "shared/answers.hpp"
#include "shared/conduct.hpp"
#include "shared/examination.hpp"
#include "support/catch.hpp"

#include <fmt/format.h>

namespace steps::test {
namespace {

Judgment judgeRealSwapchain(std::uint32_t seed, const std::string& profile) {
    const Run run =
        runSubmission("swapchain_config", {"--headless", "--seed", std::to_string(seed)}, onProfile(profile));
    if (Judgment problem = howItEnded(run)) {
        return problem;
    }
    if (run.trace.count("vkCreateSwapchainKHR") == 0) {
        return Problem{"Your program ended before it had a swapchain. Let configure() return the plan: do "
                       "not call exit()."};
    }
    // Nothing is presented here, so validation cannot tell that the images would have to change hands.
    const bool shared =
        run.trace.last("vkCreateSwapchainKHR")["imageSharingMode"] == "VK_SHARING_MODE_CONCURRENT";
    if (shared != (profile == "split-present")) {
        return Problem{"The images must be shared where two families use them, and only there. Check "
                       "sharingFamilies in configure()."};
    }
    // The brief asks for the display to turn the pictures, so validation's warning about that does not count.
    return findFinding(
        run, FindingKind::misuse,
        "The plan from configure() asks for something that the surface lacks. See chapter 06.");
}

Judgment examineTopic(const std::string& topic, Visibility visibility, const std::string& advice) {
    const auto mark = [&](std::uint32_t seed, const std::string& answer) -> Judgment {
        const std::string expected = recordedText(fmt::format("{}-{}", topic, seed), [&] {
            return describe(topic, expectedPlan(makeSurfaceQuestion(topic, seed)));
        });
        if (answer == expected) {
            return std::nullopt;
        }
        return Problem{
            answer == describe(topic, std::nullopt)
                ? "configure() returns nothing where there can be a swapchain. Refuse only for a side "
                  "of 0, a missing required usage, or no format that the wishes allow."
                : advice,
            fmt::format("expected: {}\nactual:   {}", expected, answer)};
    };
    Judgment problem =
        examine({.unit = "swapchain_config",
                 .topic = topic,
                 .visibility = visibility,
                 .describe = [&](std::uint32_t seed) { return describe(makeSurfaceQuestion(topic, seed)); },
                 .mark = mark});
    if (problem && problem->advice.find("signal 8") != std::string::npos) {
        problem->advice += " That signal means a division by 0: configure() must refuse a side of 0 first.";
    }
    return problem;
}

} // namespace

void judgeConfiguring(Visibility visibility) {
    const auto ask = [&](const std::string& topic, const std::string& advice) {
        judge(topic, visibility, [&] { return examineTopic(topic, visibility, advice); });
    };
    ask("refusal",
        "configure() returns a plan where there can be no swapchain. The window and the extent can each have "
        "a side of 0, a required usage can be missing, and the wishes may allow none of the formats.");
    ask("extent", "configure() gives the wrong extent or usage. Clamp each side by itself, and keep only the "
                  "optional usages that the surface has.");
    ask("format", "configure() gives the wrong format. A format and its color space count as a pair, and "
                  "within a grade the surface's order decides.");
    ask("pacing", "configure() gives the wrong presentMode. Go by the brief's order, not by the surface's.");
    ask("count", "configure() gives the wrong minImageCount. It depends on the mode, format and extent that "
                 "you chose. Count bytes in 64 bits. Images may use up the whole budget, and it never wins "
                 "over the minimum.");
    ask("compositing", "configure() gives the wrong compositeAlpha, transform or displayRotates. Any one "
                       "alpha mode may be the only one, and a surface need not offer eIdentity.");

    const std::uint32_t seed = seedFor(visibility);
    Judgment onDriver;
    judge("valid", visibility, [&] { return onDriver = judgeRealSwapchain(seed, ""); });
    judge("portable", visibility, [&]() -> Judgment {
        if (onDriver) {
            return Problem{"This line counts once `valid` is earned."};
        }
        const Judgment problem =
            onEachProfile({"mobile", "wayland", "split-present", "hdr", "minimum"},
                          [&](const std::string& profile) { return judgeRealSwapchain(seed, profile); });
        return problem
                   ? problem
                   : examineTopic("sharing", visibility,
                                  "configure() gives the wrong sharingFamilies. List the graphics and the "
                                  "present family where they differ, and nothing where they are the same.");
    });
}

TEST_CASE("the plans meet the rubric on the questions that `check` asks", "[visible]") {
    judgeConfiguring(Visibility::visible);
}

} // namespace steps::test
