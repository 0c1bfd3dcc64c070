// What the tests of chapters 08 to 10 share: their pictures' maths, and the rules of a frame loop.
#pragma once

#include "oracles/scene.hpp"
#include "support/expect.hpp"
#include "support/pictures.hpp"
#include "support/trace.hpp"

#include <algorithm>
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
        const auto known = imageOf.emplace(present["waitSemaphores"][0].integer(), image).first;
        if (known->second != image) {
            return {false, "one semaphore was used to present " + known->second + " and then " + image +
                               ", but nothing shows that the first present was done with it"};
        }
    }
    return {!imageOf.empty(), std::to_string(imageOf.size()) + " semaphores were used to present"};
}

} // namespace steps::test
