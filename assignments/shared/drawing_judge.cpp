#include "shared/drawing_judge.hpp"

#include "shared/answers.hpp"
#include "shared/conduct.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <span>

namespace steps::test {
namespace {

Judgment requireFrames(const Run& run, std::uint32_t frames) {
    if (Judgment problem = howItEnded(run)) {
        return problem;
    }
    if (!run.screenshot || run.trace.count("vkQueuePresentKHR") < frames) {
        return Problem{
            "Your program ended before it had shown its frames. Call loop.run(), and let it return."};
    }
    return std::nullopt;
}

Picture paint(const Oracle& oracle, std::uint32_t width, std::uint32_t height) {
    Picture picture{.width = width, .height = height};
    for (std::uint32_t y = 0; y < height; ++y) {
        for (std::uint32_t x = 0; x < width; ++x) {
            const Pixel pixel = oracle(x, y).value_or(Pixel{});
            for (const int channel : {pixel.red, pixel.green, pixel.blue, pixel.alpha}) {
                picture.bytes.push_back(static_cast<std::uint8_t>(channel));
            }
        }
    }
    return picture;
}

/// Moves each channel as far toward 0 or 255 as the scene goes within `reach` of the pixel's center.
Picture stretched(Picture picture, const Scene& scene, double reach, std::uint8_t toward) {
    // Returns the most that a sample differs from the pixel.
    const auto sample = [&](std::uint32_t x, std::uint32_t y, int steps) {
        const std::span channels{&picture.bytes[4 * (std::size_t{y} * picture.width + x)], 3};
        int spread = 0;
        for (int down = -steps; down <= steps; ++down) {
            for (int across = -steps; across <= steps; ++across) {
                const Vec light = scene(x + 0.5 + reach * across / steps, y + 0.5 + reach * down / steps);
                const Pixel pixel = srgbPixel(light.x, light.y, light.z);
                const std::array values{pixel.red, pixel.green, pixel.blue};
                for (std::size_t at = 0; at < values.size(); ++at) {
                    spread = std::max(spread, std::abs(values.at(at) - channels[at]));
                    if (std::abs(values.at(at) - toward) < std::abs(channels[at] - toward)) {
                        channels[at] = static_cast<std::uint8_t>(values.at(at));
                    }
                }
            }
        }
        return spread;
    };
    for (std::uint32_t y = 0; y < picture.height; ++y) {
        for (std::uint32_t x = 0; x < picture.width; ++x) {
            // A smooth part has its extremes at the corners. At an edge, they may be anywhere.
            if (sample(x, y, 1) > 16) {
                sample(x, y, 8);
            }
        }
    }
    return picture;
}

} // namespace

std::vector<std::string> DrawingJudge::flagsFor(const Shot& shot) const {
    return {"--headless",
            "--scene",
            shot.scene,
            "--seed",
            std::to_string(seedFor(setup_.visibility)),
            "--size",
            fmt::format("{}x{}", shot.width, shot.height),
            "--frames",
            std::to_string(shot.frames)};
}

const Run& DrawingJudge::run(const Shot& shot) {
    if (!runs_.contains(shot)) {
        runs_.emplace(shot, runSubmission(setup_.unit, flagsFor(shot)));
    }
    return runs_.at(shot);
}

Picture DrawingJudge::nearestAllowed(const Shot& shot, const Picture& actual) const {
    const auto sceneFor = [&](const Picture& seen) {
        return setup_.oracle(shot, seedFor(setup_.visibility), seen);
    };
    const auto ofOracle = [&] {
        return paint(allowedPixels(actual, sceneFor(actual), setup_.slack), shot.width, shot.height);
    };
    if (!usesRecordedAnswers()) {
        return ofOracle();
    }
    const auto bound = [&](const char* name, std::uint8_t toward) {
        const std::string key =
            fmt::format("{}-{}x{}-{}-{}", shot.scene, shot.width, shot.height, shot.frames, name);
        return recordedPicture(key, [&] {
            // Where the oracle leaves a part open, it comes as near to this picture as it may.
            Picture extreme = actual;
            std::ranges::fill(extreme.bytes, toward);
            return stretched(ofOracle(), sceneFor(extreme), setup_.slack.reach, toward);
        });
    };
    const Picture least = bound("least", 0);
    const Picture most = bound("most", 255);
    Picture allowed = actual;
    for (std::size_t at = 0; at < allowed.bytes.size(); ++at) {
        allowed.bytes[at] = std::clamp(actual.bytes[at], least.bytes.at(at), most.bytes.at(at));
    }
    return allowed;
}

Judgment DrawingJudge::judgePicture(const Shot& shot, const std::string& advice, const std::string& name) {
    if (Judgment problem = requireFrames(run(shot), shot.frames)) {
        return problem;
    }
    const Picture& actual = run(shot).picture();
    if (actual.width != shot.width || actual.height != shot.height) {
        return Problem{
            "The frame has another size than was asked for. Draw with the loop that you are given."};
    }
    const std::string difference = describeDifference({
        .actual = actual,
        .expected = nearestAllowed(shot, actual),
        .area = [](std::uint32_t, std::uint32_t) { return true; },
        .tolerance = setup_.slack.channel,
        .name = setup_.visibility == Visibility::visible ? name : "",
    });
    if (difference.empty()) {
        return std::nullopt;
    }
    const std::vector<Finding>& findings = run(shot).findings.all;
    return Problem{advice,
                   fmt::format("{}\nTo draw it again: build/{} {} --screenshot mine.png\n{}", difference,
                               setup_.unit, fmt::join(flagsFor(shot), " "),
                               findings.empty() ? "" : "Validation may know why: " + findings.front().text)};
}

void DrawingJudge::picture(const std::string& line, const Shot& shot, const std::string& advice,
                           const Technique& technique) {
    judge(line, setup_.visibility, [&] {
        const Judgment problem = judgePicture(shot, advice, line);
        return problem || !technique ? problem : technique(run(shot));
    });
}

void DrawingJudge::technique(const std::string& line, const Shot& shot, const Technique& technique) {
    judge(line, setup_.visibility, [&]() -> Judgment {
        if (Judgment problem = requireFrames(run(shot), shot.frames)) {
            return problem;
        }
        if (judgePicture(setup_.first, "", "")) {
            return Problem{"This line counts once the rubric's first line is earned."};
        }
        return technique(run(shot));
    });
}

Judgment DrawingJudge::judgeProfile(const Shot& shot, const std::string& profile) {
    Shot longer = shot;
    Environment environment = onProfile(profile);
    if (profile == "lagging") {
        // The frames that follow are recorded before the judged one is drawn, and must not change it.
        longer.frames += 3;
        environment = merged(environment, {{"VKSTEPS_FRAMES", std::to_string(shot.frames)}});
    }
    const Run other = runSubmission(setup_.unit, flagsFor(longer), environment);
    if (Judgment problem = requireFrames(other, shot.frames)) {
        return problem;
    }
    const Judgment finding = findNewFinding(other, run(shot));
    return finding || profile == "restless" ? finding
                                            : findOtherPicture(other.picture(), run(shot).picture());
}

void DrawingJudge::conduct(const Shot& shot, const Technique& gate) {
    const auto judgeGated = [&](const std::string& line, const Technique& test) {
        technique(line, shot, [&](const Run& plain) {
            const Judgment closed = gate ? gate(plain) : std::nullopt;
            return closed ? closed : test(plain);
        });
    };
    judgeGated("valid", findAnyFinding);
    judgeGated("portable", [&](const Run&) {
        return onEachProfile({"discrete", "mobile", "minimum", "portability", "lagging", "restless"},
                             [&](const std::string& profile) { return judgeProfile(shot, profile); });
    });
}

Judgment findSetUpInFrames(const Run& run) {
    const Trace steady =
        run.trace.after(run.trace.first("vkQueuePresentKHR")).before(run.trace.last("vkQueuePresentKHR"));
    const Trace setUp = steady.all(fmt::format("vkCreate*|vkAllocate*|vkCmdCopy*|{}", idleWaits));
    if (setUp.empty()) {
        return std::nullopt;
    }
    return Problem{"A frame after the first calls " + setUp[0].name + ". Do that once, before loop.run()."};
}

} // namespace steps::test
