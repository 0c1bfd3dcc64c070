#include "course/exercise.hpp"

#include "common/error.hpp"
#include "common/files.hpp"
#include "course/explanations.hpp"
#include "course/json_files.hpp"
#include "course/tool_confinement.hpp"
#include "formats/text.hpp"
#include "layers/layers.hpp"
#include "process/process.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <fstream>
#include <future>
#include <set>
#include <thread>
#include <utility>

namespace steps {
namespace {

namespace fs = std::filesystem;

/// The record is written by a program that holds the learner's code.
constexpr std::size_t mostTests = 1000;

constexpr const char* hangAdvice = "Look for a loop that never ends or never counts its frames, or a wait "
                                   "for a fence that nothing will signal.";

bool mentions(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

struct TestRun {
    Outcome outcome;
    std::vector<TestEvent> events;
};

/// The share of a processor that each running thread gets now. Only Linux says how many there are.
double shareOfProcessor() {
    std::ifstream load{"/proc/loadavg"};
    double average = 0;
    int running = 0;
    load >> average >> average >> average >> running;
    // One of them is ours, which asks.
    return std::min(1.0, std::max(1U, std::thread::hardware_concurrency()) / std::max(1.0, running - 1.0));
}

/// Ends the tests where they give no sign of life for too long. The chapter's own set `failed`, and the
/// others then stop.
TestRun runRecorded(Command command, const std::optional<Confinement>& confinement, const fs::path& record,
                    std::atomic<bool>& failed, bool areOthers) {
    command.environment["STEPS_RECORD"] = record.string();
    command.timeLimit = std::chrono::minutes{20};
    auto lastLook = std::chrono::steady_clock::now();
    // Waiting for a turn on a busy machine does not count.
    std::chrono::duration<double> silence{0};
    std::uintmax_t size = 0;
    bool hangs = false;
    std::string recorded;
    const auto goOn = [&](Outcome&) {
        std::error_code ignored;
        if (const std::uintmax_t now = fs::file_size(record, ignored); !ignored && now != size) {
            size = now;
            recorded = readFile(record);
            silence = {};
        }
        const auto before = std::exchange(lastLook, std::chrono::steady_clock::now());
        silence += (lastLook - before) * shareOfProcessor();
        hangs = silence > learnersTimeLimit();
        failed = failed || (!areOthers && mentions(recorded, "\"failure\":"));
        // One hang is enough to wait for.
        return !hangs && !(areOthers && failed) && !mentions(recorded, "did not finish in time");
    };
    if (areOthers && failed) {
        return {};
    }
    TestRun run{.outcome = confinement ? runConfined(command, *confinement) : runCaptured(command, goOn)};
    run.outcome.timedOut = run.outcome.timedOut || hangs;
    failed = failed || (!areOthers && !run.outcome.succeeded());
    run.events = readTestEvents(record);
    return run;
}

/// A chapter's tests call the student's code, so they go into the sandbox whole.
Confinement testConfinement(const Work& work, const Paths& writable) {
    const Course& course = work.course;
    Paths readable = filesOfLayers();
    readable.insert(readable.end(),
                    {course.source / "tests/references", course.build / "bin/c" / work.unit.id,
                     course.build / "tests/every_profile_test", course.build / "tests/steps_fake_glfw.so"});
    return {.isolation = *work.isolation,
            .limits = toolLimits(),
            .readable = readable,
            .writable = writable,
            .secret = {course.source, course.build}};
}

/// A line without its indent and its handles, which differ from one repeat to the next.
std::string gistOf(std::string line) {
    line.erase(0, line.find_first_not_of(' '));
    for (std::size_t at = line.find("0x"); at != std::string::npos; at = line.find("0x", at)) {
        line.erase(at, line.find_first_not_of("0123456789abcdefABCDEF", at + 2) - at);
    }
    return line;
}

/// A finding comes again in each frame, and both from the program and from the test.
std::string withoutRepeats(const std::vector<std::string>& lines) {
    std::set<std::string> seen;
    std::string text;
    for (const std::string& line : lines) {
        const std::vector<Finding> findings = findingsIn(line);
        if (line.empty() || seen.insert(findings.empty() ? gistOf(line) : findings.front().id).second) {
            text += line + '\n';
        }
    }
    return text;
}

class Advisor {
public:
    Advisor(const Course& course, const Unit& unit, const fs::path& keep)
        : rules_{readExplanations(course.source / "tools/lib/course/explanations.toml")},
          program_{keep / unit.id} {}

    /// Turns what a test said into what to do about it.
    [[nodiscard]] std::string advise(const std::string& test, const std::string& said) const {
        std::vector<std::string> lines = split(said, '\n');
        std::string lesson;
        if (const auto note =
                std::ranges::find_if(lines, [](auto& line) { return line.starts_with("Read \""); });
            note != lines.end()) {
            lesson = *note + '\n';
            lines.erase(note);
        }
        if (const std::size_t at = said.find("not written yet: "); at != std::string::npos) {
            return said.substr(at, said.find(" Replace that line", at) - at) + '\n' + lesson;
        }
        std::string advice;
        if (const std::vector<Finding> findings = findingsIn(said); !findings.empty()) {
            const Explanation cause = explain(rules_, findings.front());
            advice = fmt::format("In plain words: {}\nFor the rule: vksteps explain {}\n", cause.words,
                                 findings.front().id);
            // Any test that runs the program meets the finding, so its own section may be beside the point.
            lesson = fmt::format("Read about it in docs/chapters/{}.md\n", cause.lesson);
        }
        if (mentions(said, "did not finish in time") || mentions(said, "a wait never ended")) {
            advice += fmt::format("It hung. {}\n", hangAdvice);
        } else if (mentions(said, "was ended by signal")) {
            advice +=
                fmt::format("Your program crashed. To see where, run: gdb -ex run '{}'\n", program_.string());
        } else if (std::ranges::any_of(lines, [](auto& line) { return line.starts_with("SIG"); })) {
            advice += crashInTest(test);
        }
        return firstLines(withoutRepeats(lines), 24) + advice + lesson;
    }

    /// For a test that ended the whole test program.
    [[nodiscard]] std::string adviseOnEnd(const std::string& test, const Outcome& outcome) const {
        if (outcome.timedOut) {
            return fmt::format("It hung, for {} seconds or more. {}\n", learnersTimeLimit().count(),
                               hangAdvice);
        }
        return advise(test,
                      fmt::format("The tests {} here.\n{}", outcome.ending(), firstLines(outcome.err, 8)));
    }

private:
    [[nodiscard]] std::string crashInTest(std::string test) const {
        // Catch2 takes a comma to part two names, and the shell would stop at a quote.
        test = test.substr(0, test.find_first_of(",'")) + '*';
        return fmt::format("Your code crashed. To see where, run: gdb -ex run --args '{}_test' '{}'\n",
                           program_.string(), test);
    }

    std::vector<Explanation> rules_;
    fs::path program_;
};

std::vector<LineResult> linesOf(const TestRun& run, const Advisor& advisor) {
    std::vector<LineResult> lines;
    std::size_t count = 1;
    bool running = false;
    for (const TestEvent& event : run.events) {
        count = std::min<std::size_t>(event.tests.value_or(static_cast<int>(count)), mostTests);
        if (event.begun) {
            lines.push_back({.line = {.title = *event.begun, .points = 1}});
            running = true;
        } else if (running && event.failure && lines.back().message.empty()) {
            lines.back().message = advisor.advise(lines.back().line.title, *event.failure);
        } else if (running && event.passed) {
            lines.back().passed = *event.passed;
            running = false;
        }
    }
    if (running && lines.back().message.empty()) {
        lines.back().message = advisor.adviseOnEnd(lines.back().line.title, run.outcome);
    }
    lines.resize(count, {.line = {.title = "not reached", .points = 1}});
    return lines;
}

} // namespace

Result checkExercise(const Work& work, const fs::path& keep) {
    const Course& course = work.course;
    const Unit& unit = work.unit;
    const TemporaryFolder scratch;
    const Compiled compiled = compileSources(work, scratch.path());
    std::optional<Confinement> confinement;
    if (work.isolation) {
        confinement = testConfinement(work, {scratch.path(), keep});
    } else {
        compiled.keepIn(keep);
    }

    // What the tests leave behind when we end them goes with our own folder.
    Command command{.environment = {{"STEPS_PROGRAM", compiled.program.string()},
                                    {"STEPS_CHAPTER", unit.id},
                                    {"STEPS_PICTURES", fs::absolute(keep).string()},
                                    {"STEPS_WRITE_REFERENCES", ""},
                                    {"TMPDIR", scratch.path().string()}},
                    .directory = scratch.path()};
    std::atomic<bool> failed = false;
    command.words = {(course.build / "tests/every_profile_test").string(), "--abort"};
    std::future<TestRun> everyProfile =
        std::async(confinement ? std::launch::deferred : std::launch::async, runRecorded, command,
                   confinement, scratch.path() / "profiles.jsonl", std::ref(failed), true);
    command.words = {compiled.tests.string(), "--order", "decl"};
    const TestRun own = runRecorded(command, confinement, scratch.path() / "own.jsonl", failed, false);
    const TestRun profiles = everyProfile.get();

    // A skip is no pass, and no fault of the learner's.
    if (own.events.empty() || own.outcome.exitCode == exitUnsupported) {
        throw Error{fmt::format("the tests cannot all run on this machine. 'vksteps doctor' may say why.\n{}",
                                firstLines(own.outcome.err, 10))};
    }
    const Advisor advisor{course, unit, keep};
    Result result{.lines = linesOf(own, advisor), .warnings = compiled.warnings};
    result.lines.push_back(failed ? LineResult{.line = {.title = "not reached", .points = 1}}
                                  : linesOf(profiles, advisor).front());
    return result;
}

} // namespace steps
