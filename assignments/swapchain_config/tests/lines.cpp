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
        return Problem{"Your program ended before it had a swapchain. Return the plan: do not call exit()."};
    }
    // Nothing is presented here, so validation cannot tell that the images would have to change hands.
    const bool shared =
        run.trace.last("vkCreateSwapchainKHR")["imageSharingMode"] == "VK_SHARING_MODE_CONCURRENT";
    if (shared != (profile == "split-present")) {
        return Problem{
            "The images must be shared where two families use them, and only there. Check sharingFamilies."};
    }
    // The brief asks for the display to turn the pictures, so validation's warning about that does not count.
    return findFinding(run, FindingKind::misuse,
                       "The plan asks for something that the surface lacks. See chapter 06.");
}

} // namespace

void judgeConfiguring(Visibility visibility) {
    const auto ask = [&](const std::string& topic, const std::string& advice) {
        const auto mark = [&](std::uint32_t seed, const std::string& answer) -> Judgment {
            const std::string expected = recordedText(fmt::format("{}-{}", topic, seed), [&] {
                return describe(topic, expectedPlan(makeSurfaceQuestion(topic, seed)));
            });
            if (answer == expected) {
                return std::nullopt;
            }
            return Problem{advice, fmt::format("expected: {}\nactual:   {}", expected, answer)};
        };
        judge(topic, visibility, [&] {
            return examine(
                {.unit = "swapchain_config",
                 .topic = topic,
                 .visibility = visibility,
                 .describe = [&](std::uint32_t seed) { return describe(makeSurfaceQuestion(topic, seed)); },
                 .mark = mark});
        });
    };
    ask("refusal", "configure() is wrong about whether there can be a swapchain. The window and the surface "
                   "can each have a side of 0.");
    ask("extent", "The extent or the usage is wrong. Clamp each side by itself, and keep only the optional "
                  "usages that the surface has.");
    ask("format", "The format is wrong. A format and its color space count as a pair, and within a grade the "
                  "surface's order decides.");
    ask("pacing", "The present mode is wrong. Go by the brief's order, not by the surface's.");
    ask("count", "The number of images is wrong. It depends on the mode, format and extent that you chose. "
                 "The budget takes 64 bits, and never wins over the minimum.");
    ask("compositing", "The composite alpha, the transform or displayRotates is wrong. Any one alpha mode "
                       "may be the only one, and a surface need not offer eIdentity.");

    const std::uint32_t seed = seedFor(visibility);
    judge("valid", visibility, [&] { return judgeRealSwapchain(seed, ""); });
    judge("portable", visibility, [&]() -> Judgment {
        if (judgeRealSwapchain(seed, "")) {
            return Problem{"This line counts once `valid` is earned."};
        }
        return onEachProfile({"mobile", "wayland", "split-present", "hdr", "minimum"},
                             [&](const std::string& profile) { return judgeRealSwapchain(seed, profile); });
    });
}

TEST_CASE("the plans meet the rubric on the questions that `check` asks", "[visible]") {
    judgeConfiguring(Visibility::visible);
}

} // namespace steps::test
