#include "lines.hpp"

#include "oracle.hpp"

#include "shared/conduct.hpp"
#include "support/catch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>

namespace steps::test {
namespace {

Trace marksIn(const Trace& trace, const char* word) {
    return trace.all("vkQueueInsertDebugUtilsLabelEXT").where([&](const Call& call) {
        return call["labelName"] == word;
    });
}

bool isMarked(const Run& run, const char* word) {
    return !marksIn(run.trace, word).empty();
}

/// Whether the command buffer holds a copy to an image, as `earlier` has left it.
bool holdsCopy(const Trace& earlier, const Value& buffer) {
    bool found = false;
    for (const Call& call : earlier.with("commandBuffer", buffer)) {
        if (call.name == "vkCmdExecuteCommands") {
            found = found || std::ranges::any_of(call["commandBuffers"].items(), [&](const Value& other) {
                        return holdsCopy(earlier.before(call), other);
                    });
        } else {
            found = call.name != "vkBeginCommandBuffer";
        }
    }
    return found;
}

/// The submissions that hold a copy to an image.
Trace uploadsIn(const Trace& trace) {
    const Trace recording =
        trace.all("vkBeginCommandBuffer|vkCmdCopyBufferToImage|vkCmdCopyImage|vkCmdExecuteCommands");
    return trace.all("vkQueueSubmit2").where([&](const Call& submit) {
        return std::ranges::any_of(submittedBuffers(submit), [&](const Value& buffer) {
            return holdsCopy(recording.before(submit), buffer);
        });
    });
}

Judgment judgeThread(const Run& run) {
    if (isMarked(run, "main loads")) {
        return Problem{
            "order.load was called on the main thread, where it stops the frames. Call it on your own."};
    }
    if (isMarked(run, "out of order")) {
        return Problem{
            "Your thread has to call order.load for 0, 1 and so on, once each, and one at a time."};
    }
    const Trace trace = run.trace.inTaughtForm();
    const Trace uploads = uploadsIn(trace);
    const auto isLocked = [&](const Call& upload) {
        const Trace before = trace.before(upload);
        return marksIn(before, "locked").size() > marksIn(before, "unlocked").size();
    };
    if (isMarked(run, "no lock")) {
        return Problem{"Your thread submits without the lock. It has to hold order.queues for each "
                       "submission, to any queue."};
    }
    if (uploads.empty() || !std::ranges::all_of(uploads, isLocked)) {
        return Problem{"A copy was submitted by the main thread, in startStream() or in collect. Your own "
                       "thread has to submit it, while it holds order.queues."};
    }
    return std::nullopt;
}

Judgment judgeSameWall(const Run& run, const Run& plain) {
    if (Judgment problem = howItEnded(run)) {
        return problem;
    }
    if (!run.screenshot) {
        return Problem{"It showed no frame."};
    }
    const Judgment finding = findNewFinding(run, plain);
    return finding ? finding : findOtherPicture(run.picture(), plain.picture());
}

Judgment judgeTransfer(const Run& discrete, const Run& plain) {
    const Trace trace = discrete.trace.inTaughtForm();
    // That profile's third family can only transfer.
    const Trace queues = trace.all("vkGetDeviceQueue").with("queueFamilyIndex", Value::parse("2"));
    for (const Call& upload : uploadsIn(trace)) {
        if (queues.with("queue", upload["queue"]).empty()) {
            return Problem{"Your thread submits a copy to another queue than gpu.transferQueue."};
        }
    }
    Judgment problem = judgeSameWall(discrete, plain);
    if (problem) {
        problem->advice +=
            " Check that your thread releases each image, that collect acquires it with the same families "
            "and layouts, and that a semaphore or a fence puts the two in order.";
    }
    return problem;
}

Judgment judgeNoStall(const Run& run) {
    if (isMarked(run, "collect waits")) {
        return Problem{"Collect waits for the GPU. Ask without waiting, or let the graphics queue wait."};
    }
    if (isMarked(run, "collect polls")) {
        return Problem{"Collect asks again and again until the GPU is done, which is a wait. Where a copy is "
                       "not done, return, and ask again in the next call."};
    }
    // The frame loop has one for its swapchain, and one at its end.
    if (run.trace.count(idleWaits) > 2) {
        return Problem{"Your code in stream.cpp calls waitIdle(), which waits for the frames too. Wait for "
                       "your own fence or timeline."};
    }
    return std::nullopt;
}

Judgment judgeStaging(const Run& run) {
    constexpr std::uint64_t limit = 8 * 30 * 30;
    std::uint64_t bytes = 0;
    for (const Call& call : run.trace.all("vkCreateBuffer")) {
        bytes += call["size"].integer();
    }
    if (bytes > limit) {
        return Problem{
            "Your buffers add up to more than order.stagingLimit. Make them once, and use them again.",
            fmt::format("They have {} bytes in all, and the limit is {}.", bytes, limit)};
    }
    return std::nullopt;
}

Judgment judgeFailure(const Run& broken, const Run& plain) {
    if (broken.outcome.exitCode != 1 || !isMarked(broken, "same exception")) {
        return Problem{"When order.load throws, collect has to throw the same. Catch it on your thread, keep "
                       "std::current_exception(), and give that to std::rethrow_exception().",
                       "With --scene broken, it " + broken.outcome.ending() + ".\n" +
                           broken.outcome.err.substr(0, 1000)};
    }
    Judgment problem = findNewFinding(broken, plain);
    if (problem) {
        problem->advice = "After order.load has thrown, your stream does not end cleanly. " + problem->advice;
    }
    return problem;
}

Judgment judgeEarlyEnd(const Run& early, const Run& plain) {
    Judgment problem = howItEnded(early);
    problem = problem ? problem : findNewFinding(early, plain);
    if (isMarked(early, "thread left running")) {
        problem = Problem{"Your thread is still running after that."};
    }
    if (problem) {
        problem->advice =
            "The program dropped collect before all pictures had arrived. " + problem->advice +
            " The destructor of what collect holds has to join your thread, and then wait for your copies.";
        problem->details +=
            "\nTo see it: build/streaming --headless --scene small --frames 3 --simulate lagging";
    }
    return problem;
}

Judgment judgeRush(const Run& quick, const Run& plain) {
    Judgment problem = judgeSameWall(quick, plain);
    if (problem) {
        problem->advice = "It goes wrong where the loads are quick and the GPU is slow. Your thread must "
                          "wait for a copy before it reuses the staging buffer or the command buffer, and "
                          "collect must name all that have arrived since its last call. " +
                          problem->advice;
        problem->details +=
            "\nTo see it: build/streaming --headless --scene quick --frames 8 --simulate lagging";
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
    std::map<std::tuple<std::string, std::string, std::string>, Run> runs;
    const auto runOn = [&](const char* profile, const char* scene, const char* frames) -> const Run& {
        const auto [entry, isNew] = runs.try_emplace({profile, scene, frames});
        if (isNew) {
            entry->second =
                runSubmission("streaming",
                              {"--headless", "--scene", scene, "--seed", std::to_string(seedFor(visibility)),
                               "--size", "120x60", "--frames", frames},
                              onProfile(profile));
        }
        return entry->second;
    };
    // Code for a second family runs only on `discrete`, and only `lagging` is sure to be slower than the CPU.
    const auto everywhere = [&](Judgment (*test)(const Run&)) {
        return [&runOn, test](const Run& plain) {
            const Judgment problem = test(plain);
            return problem ? problem
                           : onEachProfile({"discrete", "lagging"}, [&](const std::string& profile) {
                                 const Run& run =
                                     runOn(profile.c_str(), "small", profile == "lagging" ? "3" : "8");
                                 return run.outcome.succeeded() ? test(run) : std::nullopt;
                             });
        };
    };
    rubric.picture(
        "arrives", wall,
        "The wall is wrong. Check your thread's copy: each picture has its own size, and a staging buffer is "
        "not free until its copy is done.",
        [&](const Run& plain) -> Judgment {
            if (isMarked(plain, "named twice")) {
                return Problem{
                    "Collect names an image twice. Return only those that have arrived since its last call."};
            }
            // Without the lock, what a rush does is a matter of chance.
            return isMarked(plain, "no lock") ? std::nullopt
                                              : judgeRush(runOn("lagging", "quick", "8"), plain);
        });
    rubric.technique("thread", wall, everywhere(judgeThread));
    rubric.technique("transfer", wall, [&](const Run& plain) {
        return onEachProfile({"discrete"}, [&](const std::string&) {
            return judgeTransfer(runOn("discrete", "small", "8"), plain);
        });
    });
    rubric.technique("no_stall", wall, everywhere(judgeNoStall));
    rubric.technique("staging", wall, everywhere(judgeStaging));
    rubric.technique("ends", wall, [&](const Run& plain) {
        const Judgment problem = judgeFailure(runOn("", "broken", "8"), plain);
        return problem ? problem : judgeEarlyEnd(runOn("lagging", "small", "3"), plain);
    });
    rubric.conduct(wall);
}

TEST_CASE("the stream meets the rubric on the pictures that `check` uses", "[visible]") {
    judgeStream(Visibility::visible);
}

} // namespace steps::test
