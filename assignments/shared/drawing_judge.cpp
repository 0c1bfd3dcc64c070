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

std::string lookIn(const std::string& code) {
    return code.empty() ? "" : " Look in " + code + '.';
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

Picture nearestAllowedPicture(const std::string& key, const Picture& actual,
                              const std::function<Scene(const Picture&)>& sceneFor, Slack slack) {
    const auto ofOracle = [&] {
        return paint(allowedPixels(actual, sceneFor(actual), slack), actual.width, actual.height);
    };
    if (!usesRecordedAnswers()) {
        return ofOracle();
    }
    const auto bound = [&](const char* name, std::uint8_t toward) {
        return recordedPicture(key + '-' + name, [&] {
            // Where the oracle leaves a part open, it comes as near to this picture as it may.
            Picture extreme = actual;
            std::ranges::fill(extreme.bytes, toward);
            return stretched(ofOracle(), sceneFor(extreme), slack.reach, toward);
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

std::vector<std::string> DrawingJudge::flagsFor(const Shot& shot) const {
    std::vector<std::string> flags{"--headless",
                                   "--scene",
                                   shot.scene,
                                   "--seed",
                                   std::to_string(seedFor(setup_.visibility)),
                                   "--size",
                                   fmt::format("{}x{}", shot.width, shot.height),
                                   "--frames",
                                   std::to_string(shot.frames)};
    if (shot.drag != 0) {
        flags.insert(flags.end(), {"--drag", std::to_string(shot.drag)});
    }
    return flags;
}

const Run& DrawingJudge::run(const Shot& shot) {
    if (!runs_.contains(shot)) {
        Run made = runSubmission(setup_.unit, flagsFor(shot));
        made.trace = made.trace.inTaughtForm();
        runs_.emplace(shot, std::move(made));
    }
    return runs_.at(shot);
}

Picture DrawingJudge::nearestAllowed(const Shot& shot, const Picture& actual) const {
    return nearestAllowedPicture(
        fmt::format("{}-{}x{}-{}", shot.scene, shot.width, shot.height, shot.frames), actual,
        [&](const Picture& seen) { return setup_.oracle(shot, seedFor(setup_.visibility), seen); },
        setup_.slack);
}

std::string DrawingJudge::differenceIn(const Shot& shot, const std::string& name) {
    const Picture& actual = run(shot).picture();
    std::string difference = describeDifference({
        .actual = actual,
        .expected = nearestAllowed(shot, actual),
        .area = [](std::uint32_t, std::uint32_t) { return true; },
        .tolerance = setup_.slack.channel,
        .name = setup_.visibility == Visibility::visible ? name : "",
    });
    verdicts_[shot] = difference.empty();
    return difference;
}

bool DrawingJudge::hasPicture(const Shot& shot) {
    return !requireFrames(run(shot), shot.frames) && run(shot).picture().width == shot.width &&
           run(shot).picture().height == shot.height;
}

bool DrawingJudge::isRight(const Shot& shot) {
    return verdicts_.contains(shot) ? verdicts_.at(shot) : hasPicture(shot) && differenceIn(shot, "").empty();
}

std::optional<Cause> DrawingJudge::causeIn(const Shot& shot) {
    if (!causes_.contains(shot) && setup_.solids && hasPicture(shot) && !isRight(shot)) {
        causes_[shot] = findCause(run(shot), nearestAllowed(shot, run(shot).picture()), *setup_.solids);
    }
    return causes_[shot];
}

std::string DrawingJudge::explain(const Shot& shot, const std::string& advice) {
    const bool isFirstRight = isRight(setup_.first);
    Shot still = shot;
    still.drag = 0;
    if (shot != still && (isFirstRight || shot == setup_.first) && isRight(still)) {
        return "The picture is right until the mouse moves the camera. Call readCamera() in each frame, and "
               "work "
               "out again all that depends on the camera or its eye." +
               lookIn(setup_.code);
    }
    // What spoils the simplest picture spoils the others, and is easiest to recognize there.
    std::optional<Cause> cause = causeIn(isFirstRight ? shot : setup_.first);
    if (!isFirstRight && !(cause && cause->isCertain) && setup_.lopsided) {
        const std::optional<Cause> other = causeIn(*setup_.lopsided);
        cause = other && other->isCertain ? other : cause;
    }
    if (cause && cause->isCertain) {
        return cause->text + lookIn(setup_.code);
    }
    if (!isFirstRight && shot != setup_.first) {
        return "Fix the rubric's first line first: its mistake is likely to be here too. After that: " +
               advice;
    }
    return cause ? cause->text + lookIn(setup_.code) + " If there is more to it: " + advice : advice;
}

Judgment DrawingJudge::located(Judgment problem) const {
    if (problem) {
        problem->advice += lookIn(setup_.code);
    }
    return problem;
}

Judgment DrawingJudge::judgePicture(const Shot& shot, const std::string& advice, const std::string& name) {
    if (Judgment problem = requireFrames(run(shot), shot.frames)) {
        return problem;
    }
    if (!hasPicture(shot)) {
        return Problem{
            "The frame has another size than was asked for. Draw with the loop that you are given."};
    }
    if (verdicts_.contains(shot) && verdicts_.at(shot)) {
        return std::nullopt;
    }
    const std::string difference = differenceIn(shot, name);
    if (difference.empty()) {
        return std::nullopt;
    }
    const std::vector<Finding>& findings = run(shot).findings.all;
    return Problem{blameMisuse(run(shot)) + explain(shot, advice),
                   fmt::format("{}\nTo draw it again: build/{} {} --screenshot mine.png\n{}", difference,
                               setup_.unit, fmt::join(flagsFor(shot), " "),
                               findings.empty() ? "" : "Validation may know why: " + findings.front().text)};
}

void DrawingJudge::picture(const std::string& line, const Shot& shot, const std::string& advice,
                           const Technique& technique) {
    judge(line, setup_.visibility, [&] {
        const Judgment problem = judgePicture(shot, advice, line);
        hasWrongPicture_ = hasWrongPicture_ || problem.has_value();
        return problem || !technique ? problem : located(technique(run(shot)));
    });
}

void DrawingJudge::wholePicture(const std::string& line, const Shot& shot, const std::string& advice) {
    if (!hasWrongPicture_) {
        picture(line, shot, advice);
    }
}

void DrawingJudge::technique(const std::string& line, const Shot& shot, const Technique& technique) {
    judge(line, setup_.visibility, [&]() -> Judgment {
        if (Judgment problem = requireFrames(run(shot), shot.frames)) {
            return problem;
        }
        if (!isRight(setup_.first)) {
            return Problem{"This line counts once the rubric's first line is earned."};
        }
        return located(technique(run(shot)));
    });
}

Judgment DrawingJudge::judgeResize(const Shot& shot, const Picture& resized) {
    Shot fresh = shot;
    fresh.width = resized.width;
    fresh.height = resized.height;
    if (Judgment problem = requireFrames(run(fresh), fresh.frames)) {
        return problem;
    }
    const Judgment problem = findOtherPicture(resized, run(fresh).picture());
    if (!problem) {
        return std::nullopt;
    }
    return Problem{
        "After a resize, its picture is not the one that it draws when it starts at that size. Take "
        "the aspect ratio, the viewport and all else that depends on the size from frame.extent in "
        "each frame, and the time from frame.seconds.",
        fmt::format("The window went from {}x{} to {}x{}. {}", shot.width, shot.height, fresh.width,
                    fresh.height, problem->details)};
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
    if (Judgment finding = findNewFinding(other, run(shot))) {
        return finding;
    }
    if (profile == "restless") {
        return setup_.followsResize ? judgeResize(shot, other.picture()) : std::nullopt;
    }
    return findOtherPicture(other.picture(), run(shot).picture());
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
