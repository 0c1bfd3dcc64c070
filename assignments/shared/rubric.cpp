#include "shared/rubric.hpp"

#include "common/environment.hpp"
#include "common/error.hpp"
#include "sandbox/sandbox.hpp"
#include "shared/dice.hpp"
#include "support/catch.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <fstream>

namespace steps::test {
namespace {

namespace fs = std::filesystem;

// About the line that is being judged.
bool isHiddenNow = false;
std::string limitHit;

void report(const nlohmann::json& record) {
    if (const std::string file = getEnvironment("STEPS_VERDICTS"); !file.empty()) {
        std::ofstream stream{file, std::ios::app};
        stream << record.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) << '\n';
        if (!stream.flush()) {
            throw Error{"cannot write " + file + ". Check that the disk has room."};
        }
    }
}

/// A program's last words say the most about how it ended.
std::string lastWords(const std::string& output) {
    constexpr std::size_t shown = 1500;
    return output.size() <= shown ? output
                                  : "[earlier output left out]\n" + output.substr(output.size() - shown);
}

std::string savePicture(const Picture& picture, const std::string& name, const std::string& role) {
    const std::string folder = getEnvironment("STEPS_PICTURES");
    if (folder.empty() || name.empty()) {
        return "";
    }
    const fs::path file = fs::path{folder} / (name + '.' + role + ".png");
    writePng(file, picture);
    return fmt::format("\n{}: {}", role, file.string());
}

std::string pixelText(const Pixel& pixel) {
    return fmt::format("({}, {}, {}, {})", pixel.red, pixel.green, pixel.blue, pixel.alpha);
}

/// Each run compiles the same shaders, so the driver gets a cache. No two test cases share one.
const fs::path& shaderCache() {
    static std::string owner;
    static std::optional<TemporaryFolder> folder;
    if (const std::string test = Catch::getResultCapture().getCurrentTestName();
        std::exchange(owner, test) != test) {
        folder.emplace();
    }
    return folder->path();
}

/// A hidden input is no larger than a visible one, but it is another. So it gets room to spare, and a program
/// that only just keeps the limits in `check` keeps them here too.
Limits limitsNow() {
    if (isHiddenNow) {
        return {.time = 2 * learnersTimeLimit(), .memoryMib = 640, .tasks = 128, .diskMib = 64};
    }
    return {.time = learnersTimeLimit()};
}

/// Cached runs serve several lines, so this is asked both where a run ends and where it is looked at.
void noteLimit(const Outcome& outcome) {
    if (outcome.timedOut) {
        limitHit = fmt::format("{} seconds", limitsNow().time.count());
    } else if (!outcome.limit.empty()) {
        limitHit = outcome.limit;
    }
}

/// The grader has all our temporary folders made in one. The program may write to those that are open now.
/// They go when their test ends, so it can carry nothing from a hidden input to a visible one.
Outcome runInSandbox(Command command, Isolation isolation) {
    const fs::path copy = command.directory / fs::path{command.words.front()}.filename();
    fs::copy_file(command.words.front(), copy);
    command.words.front() = copy.string();
    command.environment["MESA_SHADER_CACHE_DIR"] = shaderCache().string();
    Confinement confinement{.isolation = isolation,
                            .limits = limitsNow(),
                            .readable = filesOfLayers(),
                            .secret = {sourceFolder(), buildFolder()}};
    // The copy lies among the files that are measured, but the program did not write it. The cap keeps a
    // padded program from buying much room.
    confinement.limits.diskMib += std::min<std::uint64_t>((fs::file_size(copy) >> 20) + 1, 32);
    for (const fs::directory_entry& folder : fs::directory_iterator{getEnvironment("STEPS_SANDBOX_FOLDER")}) {
        confinement.writable.push_back(folder);
    }
    return runConfined(command, confinement);
}

} // namespace

void judge(const std::string& line, Visibility visibility, const std::function<Judgment()>& test) {
    const bool hidden = visibility == Visibility::hidden;
    // A record of beginning with no verdict after it tells the grader that the test itself broke.
    report({{"line", line}, {"hidden", hidden}});
    isHiddenNow = hidden;
    limitHit.clear();
    std::string message;
    const Judgment problem = test();
    if (problem) {
        std::string advice = problem->advice;
        if (advice.find(limitHit) == std::string::npos) {
            advice += " Your program was stopped at the limit of " + limitHit + '.';
        }
        message = hidden ? "On a hidden input: " + advice : advice + '\n' + problem->details;
        message.erase(message.find_last_not_of('\n') + 1);
    }
    report({{"line", line},
            {"hidden", hidden},
            {"problem", message},
            {"details", problem && hidden ? problem->details : ""},
            {"limit", problem ? limitHit : ""}});
    INFO(line << ": " << message);
    CHECK(message.empty());
}

void reportWork(std::uint64_t work) {
    report({{"work", work}});
}

std::uint32_t assignmentSeed() {
    return static_cast<std::uint32_t>(std::strtoul(getEnvironment("STEPS_SEED").c_str(), nullptr, 10));
}

std::uint32_t seedFor(Visibility visibility) {
    return visibility == Visibility::hidden ? Dice{assignmentSeed()}.roll(1'000'000, 900'000'000) : 1;
}

Run runSubmission(const std::string& unit, std::vector<std::string> flags, const Environment& environment) {
    // Validation is switched on from outside, where the program cannot switch it off. Its own copy of the
    // findings would only bury its other output.
    flags.insert(flags.begin(), {"--validation", "off"});
    return runWholeProgram(unit, std::move(flags), environment);
}

Run runWholeProgram(const std::string& unit, std::vector<std::string> arguments,
                    const Environment& environment) {
    if (validationFolder().empty()) {
        throw Error{"there is no validation layer, and the tests need one. Run ./vksteps setup."};
    }
    const std::string given = getEnvironment("STEPS_PROGRAM");
    arguments.insert(arguments.begin(),
                     given.empty() ? (buildFolder() / "bin/assignments" / unit).string() : given);
    const Command command{
        .words = std::move(arguments),
        .environment = merged(
            environment,
            {{"STEPS_VERDICTS", ""}, {"STEPS_RECORD", ""}, {"STEPS_SEED", ""}, {"STEPS_PICTURES", ""}}),
        .timeLimit = limitsNow().time,
    };
    const std::optional<Isolation> isolation = isolationNamed(getEnvironment("STEPS_ISOLATION"));
    Run run = runObserved(command, [&](const Command& observed) {
        return isolation ? runInSandbox(observed, *isolation) : runCaptured(observed);
    });
    noteLimit(run.outcome);
    return run;
}

std::string blameMisuse(const Run& run) {
    const auto misuse = std::ranges::find_if(
        run.findings.all, [](const Finding& finding) { return finding.id.starts_with("VUID-"); });
    return misuse == run.findings.all.end()
               ? ""
               : "Validation reported " + misuse->id + ", which is the likely cause. Fix that first. ";
}

Judgment howItEnded(const Run& run) {
    if (run.outcome.succeeded()) {
        return std::nullopt;
    }
    noteLimit(run.outcome);
    std::string details = lastWords(run.outcome.err);
    if (!run.findings.all.empty()) {
        details += "\nBefore that, validation said: " + run.findings.all.front().text;
    } else if (!run.outcome.exitCode && !run.trace.empty()) {
        details += "\nThe last Vulkan call in its trace is " + run.trace[run.trace.size() - 1].name + '.';
    }
    if (run.outcome.timedOut) {
        return Problem{
            fmt::format("Your program did not finish within {} seconds. Look for a loop that never "
                        "ends, or a wait for work that was never submitted.",
                        limitsNow().time.count()),
            details};
    }
    if (!run.outcome.limit.empty()) {
        return Problem{"Your program " + run.outcome.ending() +
                           ". Look for a loop that never ends, or a size that is far too large.",
                       details};
    }
    if (!run.outcome.exitCode) {
        return Problem{"Your program crashed: it " + run.outcome.ending() + ". " + blameMisuse(run) +
                           "Look for an index that is out of range, or an object that is used before it is "
                           "made or after it is destroyed. "
                           "'vksteps check' leaves the program in the workspace's build/, for a debugger.",
                       details};
    }
    return Problem{"Your program stopped with an error.", details};
}

std::string describeDifference(const Comparison& comparison) {
    const auto& [actual, expected, area, tolerance, name] = comparison;
    Picture difference{.width = expected.width, .height = expected.height};
    std::size_t compared = 0;
    std::size_t wrong = 0;
    std::string first;
    for (std::uint32_t y = 0; y < expected.height; ++y) {
        for (std::uint32_t x = 0; x < expected.width; ++x) {
            const Pixel got = pixelAt(actual, x, y);
            const Pixel wanted = pixelAt(expected, x, y);
            const int distance =
                std::max({std::abs(got.red - wanted.red), std::abs(got.green - wanted.green),
                          std::abs(got.blue - wanted.blue), std::abs(got.alpha - wanted.alpha)});
            const bool isWrong = area(x, y) && distance > tolerance;
            compared += area(x, y) ? 1 : 0;
            if (isWrong && wrong++ == 0) {
                first =
                    fmt::format("x {}, y {}: expected {}, got {}", x, y, pixelText(wanted), pixelText(got));
            }
            const auto red = static_cast<std::uint8_t>(isWrong ? 128 + distance / 2 : 0);
            difference.bytes.insert(difference.bytes.end(), {red, 0, 0, 255});
        }
    }
    if (compared == 0) {
        throw Error{"a test compared no pixel. Give it a larger picture."};
    }
    if (wrong == 0) {
        return "";
    }
    return fmt::format("{} of {} pixels are off by more than {}. The first is at {}.", wrong, compared,
                       tolerance, first) +
           savePicture(expected, name, "expected") + savePicture(actual, name, "actual") +
           savePicture(difference, name, "difference");
}

} // namespace steps::test
