#include "lines.hpp"

#include "history.hpp"

#include "fix_the_loop/loop.hpp"
#include "shared/conduct.hpp"
#include "shared/dice.hpp"
#include "support/catch.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace steps::test {
namespace {

constexpr std::size_t never = std::numeric_limits<std::size_t>::max();

/// A program whose loop is judged only by what goes wrong beyond what already does on the plain driver.
class LoopJudge {
public:
    explicit LoopJudge(std::uint32_t frames)
        : frames_{frames}, plain_{runWith({})}, history_{readHistory(plain_.trace)} {}

    [[nodiscard]] Judgment overlap() const {
        if (Judgment problem = requireWholeShow(plain_)) {
            return problem;
        }
        // There, asking about a fence once never finds it signaled, so a poll differs from a wait.
        const Trace& trace = readHistory(lagging().trace).empty() ? plain_.trace : lagging().trace;
        const std::vector<FrameHistory> history = readHistory(trace);
        for (std::size_t number = 1; number < history.size(); ++number) {
            if (history[number - 1].knownFinished.value_or(never) < history[number].submitted.value_or(0)) {
                return Problem{
                    "The CPU waits for a frame before it has submitted the next, so the two never work at "
                    "once. "
                    "That wait also hides other faults, so all other lines count once it is gone. See "
                    "chapter 09.",
                    fmt::format("Frame {} is waited for in {}.", number - 1,
                                trace[history[number - 1].knownFinished.value_or(0)].name)};
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] Judgment retiring() const { return findBadRetiring(history_); }

    [[nodiscard]] Judgment shutdown() const {
        for (const FrameHistory& frame : history_) {
            if (!frame.knownFinished || frame.retired.empty()) {
                return Problem{"runLoop() returns while a frame is in flight, or with a ticket still out. "
                               "Wait for the last frames, and retire them."};
            }
        }
        return findPlainFinding(isAboutShutdown,
                                "Something is destroyed while the GPU or the display still uses it.");
    }

    [[nodiscard]] Judgment valid() const {
        return findPlainFinding(
            [](const Finding& finding) { return !isAboutShutdown(finding) && !isAboutSemaphores(finding); },
            "The submission has to wait for the image at the stages that touch it. See chapter 08.");
    }

    [[nodiscard]] Judgment semaphores() const {
        const Run& run = lagging();
        if (const auto found = std::ranges::find_if(run.findings.all, isAboutSemaphores);
            found != run.findings.all.end()) {
            return Problem{"A semaphore is signaled again while the display may still wait for it. A frame's "
                           "fence says nothing about "
                           "its present. See chapter 09, and run your program with --simulate lagging.",
                           found->text};
        }
        return requireWholeShow(run);
    }

    /// Each function returns `result` once, in a run of its own.
    [[nodiscard]] Judgment survives(const std::string& result, std::uint32_t call,
                                    const std::string& advice) const {
        for (const char* function : {"vkAcquireNextImageKHR", "vkQueuePresentKHR"}) {
            const std::string fault = fmt::format("{}:{}:{}", function, call, result);
            const Run run = runWith({{"VKSTEPS_FAIL", fault}});
            Judgment problem = findNewTrouble(run);
            if (!problem && run.trace.count("vkCreateSwapchainKHR") < 2) {
                problem = Problem{"The swapchain is never replaced."};
            }
            if (problem) {
                return Problem{
                    fmt::format("It goes wrong after {} returns {}. {} {}", function, result, problem->advice,
                                advice),
                    fmt::format("{}\nTo see it: VKSTEPS_FAIL={} build/fix_the_loop --headless --frames {}",
                                problem->details, fault, frames_)};
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] Judgment worksOn(const std::string& profile, std::uint32_t seed) const {
        Environment environment = merged(onProfile(profile), {{"VKSTEPS_SEED", std::to_string(seed)}});
        if (profile == "mobile") {
            environment = merged(environment, {{"VKSTEPS_FAIL", everyPresentSuboptimal()}});
        }
        const Run run = runWith(environment);
        if (Judgment problem = findNewTrouble(run); problem || profile == "restless") {
            return problem;
        }
        if (run.trace.count("vkCreateSwapchainKHR") > 2) {
            return Problem{
                "It keeps replacing a swapchain with one that suits no better. A turned display may call "
                "every present suboptimal, as it does in this test. See isStale() in chapter 07."};
        }
        return findOtherPicture(run.picture(), plain_.picture());
    }

private:
    /// Android does this while it has to turn the pictures. The profile `mobile` only turns them.
    [[nodiscard]] std::string everyPresentSuboptimal() const {
        std::string faults;
        for (std::uint32_t call = 1; call <= frames_; ++call) {
            faults += fmt::format("{}vkQueuePresentKHR:{}:VK_SUBOPTIMAL_KHR", call > 1 ? "," : "", call);
        }
        return faults;
    }

    [[nodiscard]] const Run& lagging() const {
        if (!lagging_) {
            lagging_ = runWith(onProfile("lagging"));
        }
        return *lagging_;
    }

    static bool isAboutShutdown(const Finding& finding) {
        return finding.id.starts_with("VUID-vkDestroy") || finding.id.starts_with("VUID-vkFree");
    }

    static bool isAboutSemaphores(const Finding& finding) {
        return finding.id == "SIMULATOR-present-semaphore" || finding.id.ends_with("semaphore-03868") ||
               finding.id.ends_with("pSignalSemaphores-00067");
    }

    static Judgment findBadRetiring(const std::vector<FrameHistory>& history) {
        for (std::size_t number = 0; number < history.size(); ++number) {
            const FrameHistory& frame = history[number];
            const std::size_t retired = frame.retired.empty() ? never : frame.retired.front();
            const std::string which = fmt::format("It is the ticket of frame {}, counted from 0.", number);
            if (retired < frame.knownFinished.value_or(never)) {
                return Problem{"A ticket is retired before any wait has shown that its frame is finished.",
                               which};
            }
            if (frame.retired.size() > 1) {
                return Problem{"A ticket is retired twice.", which};
            }
            if (number + Show::mostTickets < history.size() &&
                retired > history[number + Show::mostTickets].recorded) {
                return Problem{"A ticket is kept too long: at most three may be out.", which};
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] Run runWith(const Environment& environment) const {
        return runSubmission("fix_the_loop",
                             {"--headless", "--size", "96x64", "--frames", std::to_string(frames_)},
                             environment);
    }

    [[nodiscard]] Judgment requireWholeShow(const Run& run) const {
        if (Judgment problem = howItEnded(run)) {
            return problem;
        }
        const std::vector<FrameHistory> history = readHistory(run.trace);
        const auto submitted = std::ranges::count_if(
            history, [](const FrameHistory& frame) { return frame.submitted.has_value(); });
        if (history.size() != frames_ || submitted != frames_ ||
            run.trace.count("vkQueuePresentKHR") != frames_ || !run.screenshot) {
            return Problem{"runLoop() must record, submit and present each frame until the show is over, and "
                           "then return."};
        }
        return std::nullopt;
    }

    [[nodiscard]] Judgment findPlainFinding(bool (*wanted)(const Finding&), const std::string& advice) const {
        Run part{.findings = plain_.findings};
        std::erase_if(part.findings.all, [&](const Finding& finding) { return !wanted(finding); });
        const Judgment hazard = findFinding(part, FindingKind::hazard, advice);
        return hazard ? hazard : findAnyFinding(part);
    }

    [[nodiscard]] Judgment findNewTrouble(Run run) const {
        if (Judgment problem = requireWholeShow(run)) {
            return problem;
        }
        std::erase_if(run.findings.all, isAboutSemaphores);
        const Judgment finding = findNewFinding(run, plain_);
        return finding || retiring() ? finding : findBadRetiring(readHistory(run.trace));
    }

    std::uint32_t frames_;
    Run plain_;
    mutable std::optional<Run> lagging_;
    std::vector<FrameHistory> history_;
};

} // namespace

void judgeLoop(Visibility visibility) {
    const std::uint32_t seed = seedFor(visibility);
    Dice dice{seed};
    const std::uint32_t frames = dice.roll(10, 13);
    const std::uint32_t failingCall = dice.roll(2, 7);
    std::optional<LoopJudge> loop;
    judge("overlap", visibility, [&] { return loop.emplace(frames).overlap(); });
    const auto line = [&](const std::string& name, const std::function<Judgment()>& test) {
        judge(name, visibility, [&] {
            return loop->overlap() ? Problem{"This line counts once `overlap` is earned."} : test();
        });
    };
    line("valid", [&] { return loop->valid(); });
    line("retiring", [&] { return loop->retiring(); });
    line("shutdown", [&] { return loop->shutdown(); });
    line("semaphores", [&] { return loop->semaphores(); });
    line("portable", [&] {
        return onEachProfile({"mobile", "wayland", "split-present", "discrete"},
                             [&](const std::string& profile) { return loop->worksOn(profile, seed); });
    });
    line("suboptimal", [&] {
        return loop->survives(
            "VK_SUBOPTIMAL_KHR", failingCall,
            "A suboptimal call has done its work: finish the frame, and then replace the swapchain.");
    });
    line("out_of_date", [&] {
        return loop->survives("VK_ERROR_OUT_OF_DATE_KHR", failingCall,
                              "A failed acquire leads to no submission, so leave the fence and the ticket as "
                              "the next try needs them.");
    });
    line("resizing", [&] {
        return onEachProfile({"restless"},
                             [&](const std::string& profile) { return loop->worksOn(profile, seed); });
    });
}

TEST_CASE("the loop meets the rubric in the runs that `check` makes", "[visible]") {
    judgeLoop(Visibility::visible);
}

} // namespace steps::test
