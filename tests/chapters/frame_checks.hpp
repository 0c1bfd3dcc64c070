// What the tests of chapters 07 to 13 share: their pictures' maths, and the rules of a frame loop.
#pragma once

#include "oracles/scene.hpp"
#include "support/barriers.hpp"
#include "support/expect.hpp"
#include "support/pictures.hpp"
#include "support/trace.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <map>

namespace steps::test {

inline Pixel wheelPixel(double turns) {
    const Vec light = hue(turns);
    return srgbPixel(light.x, light.y, light.z);
}

/// A pixel has the color of the last of the 48 squares that covers it.
inline Oracle spiralOracle(int width, int height, int frame) {
    return [=](std::uint32_t x, std::uint32_t y) {
        const double room = std::min(width, height);
        for (int square = 47; square >= 0; --square) {
            const double along = (square + 1) / 48.0;
            const double side = std::max(std::floor(0.2 * room * along), 1.0);
            const double radius = 0.48 * (room - side) * along;
            const double angle = 0.3 * square + secondsAt(frame) / 2;
            const double left = std::floor((width - side) / 2 + radius * std::cos(angle));
            const double top = std::floor((height - side) / 2 + radius * std::sin(angle));
            if (x >= left && x < left + side && y >= top && y < top + side) {
                return wheelPixel(square / 24.0);
            }
        }
        return srgbPixel(0.01, 0.012, 0.03);
    };
}

/// The semaphore and stages that a vkQueueSubmit2 waits for, and those that it signals.
inline Value waitOf(const Call& submit) {
    return submit["submits"][0]["waitSemaphoreInfos"][0];
}

inline Value signalOf(const Call& submit) {
    return submit["submits"][0]["signalSemaphoreInfos"][0];
}

/// An item of a submission, and the number of its batch among all of those submitted.
struct Submitted {
    Call call;
    std::size_t batch = 0;
    Value info;
};

/// `list` is "waitSemaphoreInfos", "commandBufferInfos" or "signalSemaphoreInfos".
inline std::vector<Submitted> submittedIn(const Trace& calls, std::string_view list) {
    std::vector<Submitted> found;
    std::size_t batch = 0;
    for (const Call& call : calls.all("vkQueueSubmit2")) {
        for (const Value& submit : call["submits"].items()) {
            for (const Value& info : submit[list].items()) {
                found.push_back({.call = call, .batch = batch, .info = info});
            }
            ++batch;
        }
    }
    return found;
}

/// Whether one of `calls` tells the CPU that `submit` has finished. A later submission's fence covers it too.
inline bool showsFinished(const Trace& calls, const Call& submit) {
    const Trace fromIt =
        calls.whole().all("vkQueueSubmit2").with("queue", submit["queue"]).where([&](const Call& other) {
            return other.position >= submit.position;
        });
    return std::ranges::any_of(
        calls.after(submit).all("vkWait*|vkGetFenceStatus|vkQueueWaitIdle|vkDeviceWaitIdle"),
        [&](const Call& wait) {
            if (wait["result"] != "VK_SUCCESS") {
                return false;
            }
            if (wait.name == "vkQueueWaitIdle") {
                return wait["queue"] == submit["queue"];
            }
            if (!wait.has("fences") && !wait.has("fence")) {
                return true;
            }
            const std::vector<Value> fences =
                wait.has("fences") ? wait["fences"].items() : std::vector{wait["fence"]};
            const auto covers = [&](const Value& fence) {
                return !fromIt.before(wait).with("fence", fence).empty();
            };
            const bool isForAll = !wait.has("waitAll") || wait["waitAll"].boolean();
            return isForAll ? std::ranges::any_of(fences, covers) : std::ranges::all_of(fences, covers);
        });
}

/// A change of layout of level 0 of one layer. Layouts go by their names in the trace.
struct LayoutChange {
    /// Completes "the image ...".
    std::string when;
    Value image;
    std::uint32_t layer = 0;
    /// "VK_IMAGE_LAYOUT_UNDEFINED" says that the contents are to be dropped. With any other they have to be
    /// kept.
    std::string from;
    std::string to;
};

inline bool coversLayer(const Barrier& barrier, const Value& image, std::uint32_t layer) {
    if (!barrier.isOn(image)) {
        return false;
    }
    const Value range = barrier.fields["subresourceRange"];
    const std::uint64_t first = range["baseArrayLayer"].integer();
    return range["aspectMask"].has("VK_IMAGE_ASPECT_COLOR_BIT") && range["baseMipLevel"] == 0 &&
           range["levelCount"] != 0 && first <= layer && layer - first < range["layerCount"].integer();
}

/// The barriers among `calls` make the change, in any number of steps.
inline Verdict changesLayout(const Trace& calls, const LayoutChange& change) {
    const std::string undefined = "VK_IMAGE_LAYOUT_UNDEFINED";
    std::string layout = change.from;
    for (const Barrier& barrier : barriersIn(calls)) {
        if (!coversLayer(barrier, change.image, change.layer) || !barrier.changesLayout()) {
            continue;
        }
        const std::string old = barrier.fields["oldLayout"].text();
        if (old != layout && !(old == undefined && change.from == undefined)) {
            return compared(false, "the oldLayout of the image's barrier " + change.when, layout,
                            old == undefined ? old + ", which lets the GPU drop the pixels" : old);
        }
        layout = barrier.fields["newLayout"].text();
    }
    return compared(layout == change.to, "the layout of the image " + change.when, change.to,
                    layout != change.from
                        ? layout
                        : "still " + layout +
                              ". No barrier has a newLayout for the color aspect of level 0, layer " +
                              shown(change.layer) + " of " + calls.describe(change.image));
}

/// A vk::ImageLayout as the trace names it.
inline std::string layoutName(auto layout) {
    std::string name = "VK_IMAGE_LAYOUT";
    char before = 'a';
    for (const char letter : to_string(layout)) {
        name += std::isupper(letter) != 0 && std::isupper(before) == 0 ? "_" : "";
        name += static_cast<char>(std::toupper(letter));
        before = letter;
    }
    return name;
}

/// The semaphores that a frame's commands have to wait for and to signal, and the stages that touch its
/// image.
struct FrameSemaphores {
    Value imageReady;
    Value imageDrawn;
    Stages stages = 0;
};

/// The submissions among `calls` put their commands between the two, in any number of batches.
inline void requireBetweenSemaphores(const Trace& calls, const FrameSemaphores& frame) {
    const std::vector<Submitted> commands = submittedIn(calls, "commandBufferInfos");
    require(!commands.empty(), "No command buffer was submitted, so the frame is never drawn.");
    const auto find = [&](std::string_view list, const Value& semaphore, const std::string& otherwise) {
        const std::vector<Submitted> all = submittedIn(calls, list);
        const auto found = std::ranges::find_if(
            all, [&](const Submitted& one) { return one.info["semaphore"] == semaphore; });
        require(found != all.end(), otherwise);
        return *found;
    };
    const Submitted wait = find("waitSemaphoreInfos", frame.imageReady,
                                "The submission does not wait for imageReady, the semaphore that the acquire "
                                "signals. So it may write "
                                "to the image while the display still reads it.");
    const Submitted signal =
        find("signalSemaphoreInfos", frame.imageDrawn,
             "The submission does not signal imageDrawn, the semaphore that the present waits for.");
    require(wait.batch <= commands.front().batch,
            "The wait for imageReady is in a later batch than the commands, so it does not hold them back.");
    require(signal.batch >= commands.back().batch,
            "imageDrawn is signaled in an earlier batch than the commands, so it does not wait for them.");
    require(holdsBack("the stageMask of the wait for imageReady", wait.info["stageMask"], frame.stages));
    require(comesAfter("the stageMask of the signal of imageDrawn", signal.info["stageMask"], frame.stages));
    prefer(secondScope(stagesIn(wait.info["stageMask"])) == secondScope(frame.stages),
           "The wait for imageReady holds back more stages than touch the image, so other work cannot start "
           "early. "
           "This is enough: " +
               stageNames(frame.stages));
}

/// How many different values these calls have in the field `key`.
inline std::size_t countDifferent(const Trace& calls, std::string_view key) {
    return calls.where([&](const Call& call) { return calls.before(call).with(key, call[key]).empty(); })
        .size();
}

/// From the first acquire to the last present.
inline Trace loopOf(const Trace& trace) {
    const std::size_t first = trace.first("vkAcquireNextImageKHR").position;
    const std::size_t last = trace.last("vkQueuePresentKHR").position;
    return trace.where([&](const Call& call) { return call.position >= first && call.position <= last; });
}

/// A software driver is never late with a present, so we check the rule and not the symptom.
inline Verdict presentSemaphoresGoByImage(const Trace& trace) {
    std::map<std::uint64_t, std::string> imageOf;
    for (const Call& present : trace.all("vkQueuePresentKHR")) {
        const std::string image =
            "image " + present["imageIndices"][0].json() + " of swapchain " + present["swapchains"][0].json();
        if (present["waitSemaphoreCount"] == 0) {
            return {false,
                    "vkQueuePresentKHR waits for no semaphore, so the image may be shown before it is drawn"};
        }
        const auto known = imageOf.emplace(present["waitSemaphores"][0].integer(), image).first;
        if (known->second != image) {
            return {false, "one semaphore was used to present " + known->second + " and then " + image +
                               ", but nothing shows that the first present was done with it"};
        }
    }
    return {!imageOf.empty(), std::to_string(imageOf.size()) + " semaphores were used to present"};
}

} // namespace steps::test
