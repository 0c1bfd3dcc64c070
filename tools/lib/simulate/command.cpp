#include "simulate/command.hpp"

#include "common/environment.hpp"
#include "common/log.hpp"
#include "formats/text.hpp"
#include "process/paths.hpp"
#include "simulate/simulation_reports.hpp"
#include "simulate/virtual_display.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace steps {
namespace {

/// Nobody can close a window on a virtual display, so a program that draws is ended after this many frames.
constexpr std::uint64_t framesUnlessTold = 600;

struct ChosenProfile {
    std::filesystem::path file;
    simulator::Profile profile;
};

/// Each once. A file's own name may have a comma too.
std::vector<std::filesystem::path> profileFilesIn(const std::string& list) {
    std::error_code ignored;
    std::vector<std::filesystem::path> files;
    for (const std::string& item :
         std::filesystem::exists(list, ignored) ? std::vector{list} : split(list, ',')) {
        for (const std::string& name : item == "all" ? simulator::profileNames() : std::vector{item}) {
            if (const auto file = simulator::findProfile(name); std::ranges::count(files, file) == 0) {
                files.push_back(file);
            }
        }
    }
    return files;
}

std::vector<ChosenProfile> chooseProfiles(const SimulateChoice& choice) {
    const std::vector<std::filesystem::path> leftOut = profileFilesIn(choice.except);
    std::vector<ChosenProfile> chosen;
    std::set<std::string> names;
    for (const std::filesystem::path& file : profileFilesIn(choice.profiles)) {
        if (std::ranges::count(leftOut, file) > 0) {
            continue;
        }
        chosen.push_back({file, simulator::readProfile(file)});
        if (const std::string& name = chosen.back().profile.name; !names.insert(name).second) {
            throw Error{"two profiles are named '" + name + "'. Rename " + file.string() + '.', exitUsage};
        }
    }
    if (chosen.empty()) {
        throw Error{"no profile is left to run on. Name one or more, or all.", exitUsage};
    }
    return chosen;
}

/// With several profiles, frame.png is the plain picture, and frame-mobile.png that on mobile.
std::filesystem::path screenshotFor(std::filesystem::path file, const std::string& profile, bool several) {
    return several && profile != "plain"
               ? file.replace_filename(file.stem().string() + '-' + profile + file.extension().string())
               : file;
}

void showOutput(const std::string& text, bool isError) {
    std::fwrite(text.data(), 1, text.size(), isError ? stderr : stdout);
    std::fflush(stdout);
}

void requireOutputs(const SimulateChoice& choice) {
    std::set<std::filesystem::path> files;
    for (const std::string& file :
         {choice.screenshot, choice.json, choice.junit, choice.baseline, choice.writeBaseline}) {
        if (!file.empty() && !files.insert(std::filesystem::absolute(file).lexically_normal()).second) {
            throw Error{"two flags name " + file + ". Give each a file of its own.", exitUsage};
        }
    }
    if (!choice.logs.empty()) {
        std::error_code ignored;
        std::filesystem::create_directories(choice.logs, ignored);
        requireWritable(std::filesystem::path{choice.logs} / "plain.log");
    }
    for (const std::string& file : {choice.screenshot, choice.json, choice.junit}) {
        if (!file.empty()) {
            requireWritable(file);
        }
    }
}

void writeLogs(const std::filesystem::path& folder, const std::vector<Examination>& examinations) {
    std::error_code ignored;
    std::filesystem::create_directories(folder, ignored);
    for (const Examination& examination : examinations) {
        saveFile(folder / (examination.profile.name + ".log"), formatLog(examination));
    }
}

/// Where nobody has asked for the logs, a home that cannot be written to does not change the result.
void keepLogsOfFailure(const std::vector<Examination>& examinations) {
    if (exitCodeOf(examinations) == exitDone || stateFolder().empty()) {
        return;
    }
    try {
        writeLogs(stateFolder() / "simulate", examinations);
        fmt::print("\nEach profile's log is in {}, until its next run.\n",
                   (stateFolder() / "simulate").string());
    } catch (const Error& error) {
        logNotice(std::string{"the logs were not kept: "} + error.what());
    }
}

void finishBaseline(const Baseline& baseline, const SimulateChoice& choice,
                    const std::vector<ChosenProfile>& profiles) {
    std::vector<std::string> names;
    names.reserve(profiles.size());
    for (const ChosenProfile& chosen : profiles) {
        names.push_back(chosen.profile.name);
    }
    for (const std::string& entry : baseline.unused(names)) {
        logNotice(entry + " was not seen in this run. If it is fixed, remove it.");
    }
    if (!choice.writeBaseline.empty()) {
        logNotice(fmt::format("added {} finding(s) to {}.", baseline.save(), choice.writeBaseline));
    }
}

} // namespace

int simulateProgram(const SimulateChoice& choice, SimulationRequest request,
                    const std::function<void()>& buildLayer) {
    if (request.program.empty()) {
        throw Error{"simulate needs a program, after --. Try: vksteps simulate all --frames 10 -- vkcube",
                    exitUsage};
    }
    const std::vector<ChosenProfile> profiles = chooseProfiles(choice);
    const bool several = profiles.size() > 1;
    requireOutputs(choice);
    const std::string baselineFile = choice.baseline + choice.writeBaseline;
    Baseline baseline = baselineFile.empty() ? Baseline{} : Baseline{baselineFile, choice.baseline.empty()};
    buildLayer();

    const ExaminerOptions options{.samePicture = choice.samePicture,
                                  .needsPicture = !choice.screenshot.empty(),
                                  .framesWereNamed = request.frames > 0};
    request.capture = options.samePicture || options.needsPicture;
    const bool hasDisplay = !getEnvironment("DISPLAY").empty() || !getEnvironment("WAYLAND_DISPLAY").empty();
    std::optional<VirtualDisplay> display;
    if (hasDisplay && !several && request.frames == 0 && !choice.samePicture) {
        request.patience = 0; // A person is watching, and may minimize the window.
    } else {
        request.frames = request.frames > 0 ? request.frames : framesUnlessTold;
        request.environment = display.emplace().environment();
        if (request.environment.empty() && !hasDisplay) {
            logNotice("Xvfb did not start, so the program can open no window. On Debian, install xvfb.");
        }
    }

    Examiner examiner{request, options, baseline};
    std::vector<Examination> examinations;
    for (const auto& [file, profile] : profiles) {
        examinations.push_back(examiner.examine(file, profile, several ? ShowOutput{} : showOutput));
        std::optional<Picture>& picture = examinations.back().trial.picture;
        if (options.needsPicture && picture) {
            writePng(screenshotFor(choice.screenshot, profile.name, several), *picture);
        }
        picture.reset();
        showOutput(formatRows(examinations.back()), false);
    }
    showOutput(formatDetails(examinations, /*withLastWords=*/several), false);

    finishBaseline(baseline, choice, profiles);
    if (!choice.json.empty()) {
        saveFile(choice.json, formatExaminationsAsJson(request, examinations));
    }
    if (!choice.junit.empty()) {
        saveFile(choice.junit, formatExaminationsAsJunit(request, examinations));
    }
    if (choice.logs.empty()) {
        keepLogsOfFailure(examinations);
    } else {
        writeLogs(choice.logs, examinations);
    }
    return exitCodeOf(examinations);
}

} // namespace steps
