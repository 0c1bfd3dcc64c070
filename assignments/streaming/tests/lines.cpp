#include "lines.hpp"

#include "oracle.hpp"

#include "shared/conduct.hpp"
#include "support/catch.hpp"

#include <algorithm>

namespace steps::test {
namespace {

Trace marksIn(const Trace& trace, const char* word) {
    return trace.all("vkQueueInsertDebugUtilsLabelEXT").where([&](const Call& call) {
        return call["labelName"] == word;
    });
}

/// The submissions that hold a copy to an image.
Trace uploadsIn(const Trace& trace) {
    const Trace copies = trace.all("vkCmdCopyBufferToImage*");
    return trace.all("vkQueueSubmit*").where([&](const Call& submit) {
        return std::ranges::any_of(submittedBuffers(submit), [&](const Value& buffer) {
            return !copies.before(submit).with("commandBuffer", buffer).empty();
        });
    });
}

Judgment judgeThread(const Run& run) {
    if (!marksIn(run.trace, "main loads").empty()) {
        return Problem{
            "order.load was called on the main thread, where it stops the frames. Call it on your own."};
    }
    const Trace uploads = uploadsIn(run.trace);
    const auto isLocked = [&](const Call& upload) {
        const Trace before = run.trace.before(upload);
        return marksIn(before, "locked").size() > marksIn(before, "unlocked").size();
    };
    if (uploads.empty() || !std::ranges::all_of(uploads, isLocked)) {
        return Problem{"A copy was submitted by the main thread, or without the lock. Your own thread has to "
                       "submit it, while it holds order.queues."};
    }
    return std::nullopt;
}

Judgment judgeTransfer(const Run& discrete, const Run& plain) {
    if (Judgment problem = howItEnded(discrete)) {
        return problem;
    }
    // That profile's third family can only transfer.
    const Trace queues = discrete.trace.all("vkGetDeviceQueue*").with("queueFamilyIndex", Value::parse("2"));
    for (const Call& upload : uploadsIn(discrete.trace)) {
        if (queues.with("queue", upload["queue"]).empty()) {
            return Problem{"A copy went to another queue than gpu.transferQueue."};
        }
    }
    if (!discrete.screenshot) {
        return Problem{"It showed no frame."};
    }
    const Judgment finding = findNewFinding(discrete, plain);
    return finding ? finding : findOtherPicture(discrete.picture(), plain.picture());
}

Judgment judgeNoStall(const Run& run) {
    if (!marksIn(run.trace, "collect waits").empty()) {
        return Problem{"Collect waits for the GPU. Ask without waiting, or let the graphics queue wait."};
    }
    // The frame loop has one for its swapchain, and one at its end.
    if (run.trace.count(idleWaits) > 2) {
        return Problem{
            "There is an idle wait, which waits for the frames too. Wait for your own fence or timeline."};
    }
    return std::nullopt;
}

Judgment judgeStaging(const Run& run) {
    std::uint64_t bytes = 0;
    for (const Call& call : run.trace.all("vkCreateBuffer")) {
        bytes += call["size"].integer();
    }
    if (bytes > std::uint64_t{8} * 30 * 30) {
        return Problem{
            "Your buffers add up to more than order.stagingLimit. Make them once, and use them again."};
    }
    return std::nullopt;
}

Judgment judgeEnds(const Run& broken, const Run& early, const Run& plain) {
    if (broken.outcome.exitCode != 1 ||
        broken.outcome.err.find("picture 2 is damaged") == std::string::npos) {
        return Problem{
            "When order.load throws, collect has to throw the same. Catch it on your thread, and pass it on.",
            "With --scene broken, it " + broken.outcome.ending() + ".\n" +
                broken.outcome.err.substr(0, 1000)};
    }
    Judgment problem = howItEnded(early);
    problem = problem ? problem : findNewFinding(early, plain);
    if (problem) {
        problem->advice = "The program ended before all pictures had arrived. " + problem->advice;
    }
    return problem;
}

} // namespace

void judgeStream(Visibility visibility) {
    const Shot wall{.scene = "small", .width = 120, .height = 60, .frames = 8};
    DrawingJudge rubric{{.unit = "streaming",
                         .visibility = visibility,
                         .oracle = expectedWall,
                         .slack = {.reach = 0},
                         .first = wall}};
    const auto runOn = [&](const char* profile, const char* scene, const char* frames) {
        return runSubmission("streaming",
                             {"--headless", "--scene", scene, "--seed", std::to_string(seedFor(visibility)),
                              "--size", "120x60", "--frames", frames},
                             onProfile(profile));
    };
    rubric.picture("arrives", wall,
                   "The wall is wrong. Each picture has its own size, and a staging buffer is not free until "
                   "its copy is done.");
    rubric.technique("thread", wall, judgeThread);
    rubric.technique("transfer", wall, [&](const Run& plain) {
        return onEachProfile({"discrete"}, [&](const std::string&) {
            return judgeTransfer(runOn("discrete", "small", "8"), plain);
        });
    });
    rubric.technique("no_stall", wall, judgeNoStall);
    rubric.technique("staging", wall, judgeStaging);
    rubric.technique("ends", wall, [&](const Run& plain) {
        return judgeEnds(runOn("", "broken", "8"), runOn("lagging", "small", "3"), plain);
    });
    rubric.conduct(wall);
}

TEST_CASE("the stream meets the rubric on the pictures that `check` uses", "[visible]") {
    judgeStream(Visibility::visible);
}

} // namespace steps::test
