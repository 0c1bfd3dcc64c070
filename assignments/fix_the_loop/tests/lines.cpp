#include "lines.hpp"

#include "../program/closing.hpp"
#include "history.hpp"

#include "fix_the_loop/loop.hpp"
#include "shared/conduct.hpp"
#include "shared/dice.hpp"
#include "support/catch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

namespace steps::test {
namespace {

constexpr std::size_t never = std::numeric_limits<std::size_t>::max();

using History = std::vector<FrameHistory>;

bool isAboutShutdown(const Finding& finding) {
    return finding.id.starts_with("VUID-vkDestroy") || finding.id.starts_with("VUID-vkFree");
}

bool isAboutSemaphores(const Finding& finding) {
    return finding.id == "SIMULATOR-present-semaphore" || finding.id.ends_with("semaphore-03868") ||
           finding.id.ends_with("pSignalSemaphores-00067");
}

Judgment findEarlyWait(const Trace& trace) {
    const History history = readHistory(trace);
    const Trace swapchains = trace.all("vkCreateSwapchainKHR");
    for (std::size_t number = 1; number < history.size(); ++number) {
        const std::size_t known = history[number - 1].knownFinished.value_or(never);
        const std::size_t next = history[number].submitted.value_or(0);
        // A new swapchain may need a wait. Nothing in this run calls for more than one.
        const bool isForSwapchain = swapchains.size() == 2 && swapchains[1].position < next &&
                                    swapchains[1].position > history[number - 1].recorded;
        if (known < next && !isForSwapchain) {
            return Problem{
                fmt::format("runLoop() waits for a frame before it has submitted the next, so the CPU and "
                            "the GPU never work at once.{} That wait also hides other faults, so all other "
                            "lines count once it is gone. See chapter 09.",
                            swapchains.size() > 2 ? " It keeps replacing a swapchain that is good." : ""),
                fmt::format("Frame {} is waited for in {}.", number - 1, trace[known].name)};
        }
    }
    return std::nullopt;
}

Judgment findBadRetiring(const Trace& trace) {
    const History history = readHistory(trace);
    const auto retiredAt = [](const FrameHistory& frame) {
        return frame.retired.empty() ? never : frame.retired.front();
    };
    std::size_t retirements = 0;
    for (std::size_t number = 0; number < history.size(); ++number) {
        const FrameHistory& frame = history[number];
        const std::string which = fmt::format("It is the ticket of frame {}, counted from 0.", number);
        if (retiredAt(frame) < frame.knownFinished.value_or(never)) {
            return Problem{
                "Show::retire() gets a ticket before any wait has shown that its frame is finished.", which};
        }
        if (frame.retired.size() > 1) {
            return Problem{"Show::retire() gets a ticket twice. Forget a ticket once you have retired it.",
                           which};
        }
        const auto isOut = [&](const FrameHistory& other) {
            return other.recorded <= frame.recorded && retiredAt(other) > frame.recorded;
        };
        if (std::cmp_greater(std::ranges::count_if(history, isOut), Show::mostTickets)) {
            return Problem{"Show::record() hands out a fourth ticket, and at most three may be out. Give "
                           "each to Show::retire() once its frame is finished.",
                           which};
        }
        retirements += frame.retired.size();
    }
    const auto isRetirement = [](const Call& mark) {
        return mark["labelName"].text().starts_with("retire ");
    };
    if (trace.all("vkQueueInsertDebugUtilsLabelEXT").where(isRetirement).size() > retirements) {
        return Problem{"Show::retire() gets a ticket that Show::record() has not given. Before its first "
                       "frame, a lane has none."};
    }
    return std::nullopt;
}

Judgment findTicketOut(const Trace& trace) {
    for (const FrameHistory& frame : readHistory(trace)) {
        if (!frame.knownFinished || frame.retired.empty()) {
            return Problem{"runLoop() returns while a frame is in flight, or with a ticket still out. "
                           "Wait for the last frames, and retire them."};
        }
    }
    return std::nullopt;
}

/// Validation takes a present for finished once its frame is.
Judgment findUnfinishedPresent(const Trace& trace) {
    const Call present = trace.last("vkQueuePresentKHR");
    if (present["waitSemaphoreCount"] == 0) {
        return std::nullopt;
    }
    for (const Call& call : trace.after(present).all("vkDeviceWaitIdle|vkQueueWaitIdle|vkDestroySemaphore")) {
        if (call.name == "vkDeviceWaitIdle" ||
            (call.name == "vkQueueWaitIdle" && call["queue"] == present["queue"])) {
            break;
        }
        if (call.has("semaphore") &&
            std::ranges::count(present["waitSemaphores"].items(), call["semaphore"]) > 0) {
            return Problem{"runLoop() destroys a semaphore that the last present may still wait for. No "
                           "fence covers a present, so wait until the device or gpu.presentQueue is idle."};
        }
    }
    return std::nullopt;
}

Judgment findOtherExtent(const Trace& trace) {
    for (const FrameHistory& frame : readHistory(trace)) {
        if (frame.extent != frame.swapchainExtent) {
            return Problem{
                "Show::record() is given another extent than the image has. Take it from the plan of the "
                "current swapchain, which need not have the size of the window or of the first swapchain.",
                fmt::format("expected: {}\nactual:   {}", frame.swapchainExtent, frame.extent)};
        }
    }
    return std::nullopt;
}

/// A program whose loop is judged only by what goes wrong beyond what already does on the plain driver.
class LoopJudge {
public:
    LoopJudge(std::uint32_t frames, std::uint32_t seed) : frames_{frames}, seed_{seed}, plain_{runWith({})} {}

    [[nodiscard]] Judgment overlap() {
        if (Judgment problem = requireWholeShow(plain_)) {
            return problem;
        }
        if (plain_.trace.last("vkCreateSwapchainKHR")["presentMode"] != "VK_PRESENT_MODE_FIFO_KHR") {
            return Problem{"runLoop() asks for a present mode that may drop or tear frames. Make every "
                           "swapchain with Show::request(), as it is."};
        }
        // There, asking about a fence once never finds it signaled, so a poll differs from a wait.
        const Trace& lagging = runOn("lagging").trace;
        return findEarlyWait(readHistory(lagging).empty() ? plain_.trace : lagging);
    }

    [[nodiscard]] Judgment retiring() const {
        if (Judgment problem = findBadRetiring(plain_.trace)) {
            return problem;
        }
        const auto mayTimeOut = [](const Call& wait) { return wait["timeout"] != UINT64_MAX; };
        if (plain_.trace.all("vkWaitForFences").where(mayTimeOut).empty()) {
            return std::nullopt;
        }
        // To give up with an error is right too, and leaves no history.
        Judgment problem = findBadRetiring(
            runSubmission("fix_the_loop", {"--headless", "--size", "96x64", "--frames", "4", "--slow-frame"})
                .trace);
        if (problem) {
            problem->advice += " That is after waitForFences() has returned eTimeout, which means that the "
                               "frame is not finished. Check its result.";
            problem->details += "\nTo see it: build/fix_the_loop --headless --frames 4 --slow-frame";
        }
        return problem;
    }

    [[nodiscard]] Judgment shutdown() {
        if (Judgment problem = findUncleanEnd(plain_)) {
            return problem;
        }
        // A run that fails there costs `portable`.
        if (const Run& split = runOn("split-present"); !requireWholeShow(split)) {
            if (Judgment problem = onEachProfile({"split-present"}, [&](const std::string&) {
                    return findUnfinishedPresent(split.trace);
                })) {
                return problem;
            }
        }
        return closesWhile("drawing", "");
    }

    [[nodiscard]] Judgment valid() const {
        return findFindingAmong(
            plain_,
            [](const Finding& finding) { return !isAboutShutdown(finding) && !isAboutSemaphores(finding); },
            "Each submission of runLoop() has to wait for the image at the stages of Show::imageUse, with a "
            "barrier before and after Show::record(). See chapter 08.");
    }

    [[nodiscard]] Judgment semaphores() {
        const Run& run = runOn("lagging");
        if (const auto found = std::ranges::find_if(run.findings.all, isAboutSemaphores);
            found != run.findings.all.end()) {
            return Problem{"In runLoop(), a semaphore is signaled again while the display may still wait for "
                           "it. A frame's fence says nothing about its present. See chapter 09, and run your "
                           "program with --simulate lagging.",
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
            problem = problem ? problem : findBadReplacing(run.trace, result);
            if (problem) {
                return Problem{
                    fmt::format("runLoop() goes wrong after {} returns {}. {} {}", function, result,
                                problem->advice, advice),
                    fmt::format("{}\nTo see it: VKSTEPS_FAIL={} build/fix_the_loop --headless --frames {}",
                                problem->details, fault, frames_)};
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] Judgment worksOn(const std::string& profile) {
        const Run& run = runOn(profile);
        if (Judgment problem = findNewTrouble(run)) {
            return problem;
        }
        if (run.trace.count("vkCreateSwapchainKHR") > 2) {
            return Problem{
                "runLoop() keeps replacing a swapchain with one that suits no better. A turned display may "
                "call every present suboptimal, as it does in this test. See isStale() in chapter 07."};
        }
        return findOtherPicture(run.picture(), plain_.picture());
    }

    [[nodiscard]] Judgment resizing() {
        const Run& run = runOn("minimized");
        // The wrong extent may be why validation objects, and is easier to understand.
        Judgment problem = requireWholeShow(run);
        problem = problem ? problem : findOtherExtent(run.trace);
        problem = problem ? problem : findNewTrouble(run);
        return problem ? problem : closesWhile("minimized", "minimized");
    }

private:
    [[nodiscard]] Run runWith(const Environment& environment, const std::string& closing = "never") const {
        return runSubmission(
            "fix_the_loop",
            {"--headless", "--size", "96x64", "--frames", std::to_string(frames_), "--close", closing},
            environment);
    }

    const Run& runOn(const std::string& profile) {
        if (!runs_.contains(profile)) {
            Environment environment = merged(onProfile(profile), {{"VKSTEPS_SEED", std::to_string(seed_)}});
            if (profile == "mobile") {
                environment = merged(environment, {{"VKSTEPS_FAIL", everyPresentSuboptimal()}});
            }
            runs_.emplace(profile, runWith(environment));
        }
        return runs_.at(profile);
    }

    /// Android does this while it has to turn the pictures. The profile `mobile` only turns them.
    [[nodiscard]] std::string everyPresentSuboptimal() const {
        std::string faults;
        for (std::uint32_t call = 1; call <= frames_; ++call) {
            faults += fmt::format("{}vkQueuePresentKHR:{}:VK_SUBOPTIMAL_KHR", call > 1 ? "," : "", call);
        }
        return faults;
    }

    [[nodiscard]] Judgment requireWholeShow(const Run& run) const {
        if (Judgment problem = howItEnded(run)) {
            return problem;
        }
        const History history = readHistory(run.trace);
        const auto submitted = std::ranges::count_if(
            history, [](const FrameHistory& frame) { return frame.submitted.has_value(); });
        if (history.size() != frames_ || submitted != frames_ ||
            run.trace.count("vkQueuePresentKHR") != frames_ || !run.screenshot) {
            return Problem{"runLoop() must record, submit and present each frame until the show is over, and "
                           "then return.",
                           fmt::format("Of {} frames, it recorded {}, submitted {} and presented {}.",
                                       frames_, history.size(), submitted,
                                       run.trace.count("vkQueuePresentKHR"))};
        }
        return std::nullopt;
    }

    static Judgment findFindingAmong(const Run& run, bool (*wanted)(const Finding&),
                                     const std::string& advice) {
        Run part{.findings = run.findings};
        std::erase_if(part.findings.all, [&](const Finding& finding) { return !wanted(finding); });
        const Judgment hazard = findFinding(part, FindingKind::hazard, advice);
        return hazard ? hazard : findAnyFinding(part);
    }

    static Judgment findUncleanEnd(const Run& run) {
        if (Judgment problem = findTicketOut(run.trace)) {
            return problem;
        }
        if (Judgment problem = findFindingAmong(run, isAboutShutdown, "")) {
            problem->advice =
                "runLoop() destroys something while the GPU or the display still uses it. " + problem->advice;
            return problem;
        }
        return findUnfinishedPresent(run.trace);
    }

    /// Each fault of the plain run has cost its own line already.
    [[nodiscard]] Judgment findNewFault(const Run& run) const {
        Run part{.findings = run.findings};
        std::erase_if(part.findings.all, isAboutSemaphores);
        Judgment problem = findNewFinding(part, plain_);
        for (const auto find : {findBadRetiring, findTicketOut}) {
            if (!problem && !find(plain_.trace)) {
                problem = find(run.trace);
            }
        }
        return problem;
    }

    [[nodiscard]] Judgment findNewTrouble(const Run& run) const {
        const Judgment problem = requireWholeShow(run);
        return problem ? problem : findNewFault(run);
    }

    static Judgment findBadReplacing(const Trace& trace, const std::string& result) {
        const Trace faults = trace.with("result", Value::parse('"' + result + '"'));
        const std::size_t count = faults.empty() ? 0 : trace.after(faults[0]).count("vkCreateSwapchainKHR");
        if (count == 0) {
            return Problem{"The swapchain is never replaced."};
        }
        if (count > 2) {
            return Problem{"It keeps replacing the swapchain, although the new one is good."};
        }
        return std::nullopt;
    }

    [[nodiscard]] Judgment closesWhile(const std::string& moment, const std::string& profile) const {
        if (!canCloseWindow) {
            return std::nullopt;
        }
        const Run run = runWith(onProfile(profile), moment);
        Judgment problem = howItEnded(run);
        problem = problem ? problem : findNewFault(run);
        if (!problem && run.trace.with("labelName", Value::parse(R"("returned")")).empty()) {
            problem = Problem{"Let runLoop() return: do not call exit()."};
        }
        // A loop that polls while it is minimized never gets to the other moment.
        if (!problem && moment == "drawing" &&
            readHistory(run.trace).size() > framesBeforeClosing + Show::mostTickets) {
            problem = Problem{"It goes on drawing. Call Window::pollEvents() in each frame, and stop once "
                              "Window::isOpen() is false."};
        }
        if (problem) {
            return Problem{
                fmt::format("runLoop() goes wrong where the window is closed while {}. {}{}", moment,
                            problem->advice,
                            moment == "minimized" ? " waitForSwapchain() then returns nothing." : ""),
                fmt::format("{}\nTo see it: build/fix_the_loop --headless --frames {} --close {}{}",
                            problem->details, frames_, moment,
                            profile.empty() ? "" : " --simulate " + profile)};
        }
        return std::nullopt;
    }

    std::uint32_t frames_;
    std::uint32_t seed_;
    Run plain_;
    std::map<std::string, Run> runs_;
};

} // namespace

void judgeLoop(Visibility visibility) {
    const std::uint32_t seed = seedFor(visibility);
    Dice dice{seed};
    const std::uint32_t frames = dice.roll(10, 13);
    const std::uint32_t failingCall = dice.roll(2, 7);
    std::optional<LoopJudge> loop;
    Judgment overlap;
    judge("overlap", visibility, [&] { return overlap = loop.emplace(frames, seed).overlap(); });
    const auto line = [&](const std::string& name, const std::function<Judgment()>& test) {
        judge(name, visibility,
              [&] { return overlap ? Problem{"This line counts once `overlap` is earned."} : test(); });
    };
    line("valid", [&] { return loop->valid(); });
    line("retiring", [&] { return loop->retiring(); });
    line("shutdown", [&] { return loop->shutdown(); });
    line("semaphores", [&] { return loop->semaphores(); });
    line("portable", [&] {
        return onEachProfile({"mobile", "wayland", "split-present", "discrete"},
                             [&](const std::string& profile) { return loop->worksOn(profile); });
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
    line("resizing",
         [&] { return onEachProfile({"minimized"}, [&](const std::string&) { return loop->resizing(); }); });
}

TEST_CASE("the loop meets the rubric in the runs that `check` makes", "[visible]") {
    judgeLoop(Visibility::visible);
}

} // namespace steps::test
