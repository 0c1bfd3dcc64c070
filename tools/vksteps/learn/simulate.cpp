#include "learn/verbs.hpp"

#include "common/environment.hpp"
#include "common/log.hpp"
#include "course/ruling.hpp"
#include "course/virtual_display.hpp"
#include "formats/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

namespace steps {
namespace {

/// Nobody can close a window on a virtual display, so a program that draws is ended after this many frames.
constexpr std::uint64_t framesUnlessTold = 600;

class Examiner {
public:
    Examiner(const Course& course, const SimulationRequest& request, bool samePicture)
        : request_{request}, samePicture_{samePicture},
          rules_{readExplanations(course.source / "tools/lib/course/explanations.toml")} {}

    std::pair<Ruling, Trial> examine(const std::filesystem::path& file, const simulator::Profile& profile,
                                     bool showOutput) {
        const auto show = [](const std::string& text, bool isError) {
            std::fwrite(text.data(), 1, text.size(), isError ? stderr : stdout);
            std::fflush(stdout);
        };
        const Trial trial = showOutput ? runTrial(request_, file, show) : runTrial(request_, file);
        if (trial.outcome.exitCode == 127 && trial.outcome.err.starts_with("error: cannot start")) {
            throw Error{showOutput ? ""
                                   : "cannot start " + request_.program.front() +
                                         ". Name it by its path, as in ./my_program."};
        }
        if (file == plainFile_) {
            plain_ = trial;
        }
        Ruling ruling = ruleOn(trial, profile.name, rules_);
        if (ruling.isClean() && !request_.faults.empty() &&
            std::ranges::count(trial.report.hints, "SIMULATOR-fault", &Finding::id) == 0) {
            ruling = {"failure",
                      "The call that --fail names was never made. Name an earlier one, or more --frames."};
        }
        if (ruling.isClean() && mayHaveGivenUp(trial, request_.frames)) {
            ruling = ruleOnEarlyEnd(trial, plain());
        }
        if (ruling.isClean() && samePicture_) {
            ruling = ruleOnPicture(trial, plain(), profile, rules_);
        }
        if (ruling.kind == "different" && !isRepeatable()) {
            ruling = {"failure",
                      "The frame differs between two plain runs too, so it cannot be compared. Animate by "
                      "the frame's number, not by the clock, and read no memory that was never written."};
        }
        return {ruling, trial};
    }

private:
    const Trial& plain() {
        if (!plain_) {
            plain_ = runTrial(request_, plainFile_);
        }
        return *plain_;
    }

    bool isRepeatable() {
        if (!repeatable_) {
            const Trial again = runTrial(request_, plainFile_);
            repeatable_ = again.picture &&
                          differenceOf(*again.picture, *plain().picture, simulator::Likeness::same).empty();
        }
        return *repeatable_;
    }

    const SimulationRequest& request_;
    bool samePicture_;
    std::vector<Explanation> rules_;
    std::filesystem::path plainFile_ = simulator::findProfile("plain");
    std::optional<Trial> plain_;
    std::optional<bool> repeatable_;
};

/// Under `all`, frame.png is the plain picture, and frame-mobile.png that on mobile.
std::filesystem::path screenshotFor(std::filesystem::path file, const std::string& profile, bool several) {
    return several && profile != "plain"
               ? file.replace_filename(file.stem().string() + '-' + profile + file.extension().string())
               : file;
}

void printRow(const Course& course, const std::string& profile, const Ruling& ruling) {
    std::string row = fmt::format("{:<14} {:<9} {}", profile, ruling.kind, printable(ruling.words));
    if (!ruling.lesson.empty()) {
        const std::filesystem::path lesson = course.source / "docs/chapters" / (ruling.lesson + ".md");
        const std::string near = std::filesystem::proximate(lesson).string();
        row += " Read " + (near.starts_with("..") ? lesson.string() : near);
    }
    fmt::print("{}\n", row.substr(0, row.find_last_not_of(' ') + 1));
    std::fflush(stdout);
}

std::string idsOf(const Trial& trial) {
    std::set<std::string> ids;
    for (const Finding& finding : trial.findings) {
        ids.insert(finding.id);
    }
    return fmt::format("{}", fmt::join(ids, " "));
}

int exitCodeOf(const std::set<std::string>& kinds) {
    if (kinds.contains("finding")) {
        return exitFindings;
    }
    if (kinds.size() > kinds.count("clean") + kinds.count("skipped")) {
        return exitFailed;
    }
    return kinds.contains("skipped") ? exitUnsupported : exitDone;
}

} // namespace

int simulateProgram(const Course& course, const std::string& profile, const std::string& screenshot,
                    bool samePicture, const SimulationRequest& asked) {
    if (asked.program.empty()) {
        throw Error{"simulate needs a program, after --. Try: vksteps simulate all --frames 10 -- vkcube",
                    exitUsage};
    }
    const bool several = profile == "all";
    std::vector<std::pair<std::filesystem::path, simulator::Profile>> profiles;
    for (const std::string& name : several ? simulator::profileNames() : std::vector{profile}) {
        const std::filesystem::path file = simulator::findProfile(name);
        profiles.emplace_back(file, simulator::readProfile(file));
    }
    if (!screenshot.empty()) {
        requireWritable(screenshot);
    }
    course.make({"steps_simulator"});

    if (asked.failsAQuery()) {
        logNotice("validation cannot cope with a query that fails, so this run is without it.");
    }

    SimulationRequest request = asked;
    request.capture = samePicture || !screenshot.empty();
    const bool hasDisplay = !getEnvironment("DISPLAY").empty() || !getEnvironment("WAYLAND_DISPLAY").empty();
    std::optional<VirtualDisplay> display;
    if (hasDisplay && !several && request.frames == 0 && !samePicture) {
        request.patience = 0; // A person is watching, and may minimize the window.
    } else {
        request.frames = request.frames > 0 ? request.frames : framesUnlessTold;
        request.environment = display.emplace().environment();
        if (request.environment.empty() && !hasDisplay) {
            logNotice("Xvfb did not start, so the program can open no window. On Debian, install xvfb.");
        }
    }

    Examiner examiner{course, request, samePicture};
    std::set<std::string> kinds;
    std::set<std::string> told;
    std::string details;
    for (const auto& [file, described] : profiles) {
        auto [ruling, trial] = examiner.examine(file, described, /*showOutput=*/!several);
        const bool endedEarly = trial.report.frames > 0 && trial.report.frames < asked.frames;
        if (!screenshot.empty() && trial.picture) {
            writePng(screenshotFor(screenshot, described.name, several), *trial.picture);
        } else if (!screenshot.empty() && ruling.isClean()) {
            ruling = {"failure", "No frame was captured, so there is no screenshot."};
        }
        if (ruling.isClean() && endedEarly) {
            ruling.words =
                fmt::format("(it ended by itself after {} frames) {}", trial.report.frames, ruling.words);
        }
        printRow(course, described.name, ruling);
        kinds.insert(ruling.kind);
        if (!ruling.details.empty() && (several || ruling.kind == "finding") &&
            told.insert(ruling.kind == "finding" ? idsOf(trial) : ruling.details).second) {
            details +=
                fmt::format("\nOn {}:\n{}", described.name, prefixLines(printable(ruling.details), "  "));
        }
    }
    fmt::print("{}", details);
    return exitCodeOf(kinds);
}

} // namespace steps
