#pragma once

#include "display/x11_window.hpp"

#include <atomic>
#include <random>
#include <thread>
#include <vector>

namespace steps::simulator {

enum class Moment { acquire, present };

/// A user who keeps resizing the window, and perhaps minimizing it. Every kind of disturbance comes within
/// the first four frames, and after that they come in a seeded order, with calm between them.
class Restless {
public:
    /// `window` may be null, and the size is then only what the surface says.
    Restless(std::uint64_t seed, const X11Window* window, VkExtent2D size, bool minimizes);
    ~Restless();
    Restless(const Restless&) = delete;
    Restless& operator=(const Restless&) = delete;

    /// Perhaps changes the size. Returns what that makes of the swapchain: success, suboptimal or out of
    /// date.
    VkResult disturb(Moment moment);
    void frameShown();
    /// Perhaps changes the size under a swapchain that is being made, and says whether it did.
    bool raceCreation();
    /// A size of zero lasts for a few of these.
    void sizeAsked();

    /// Nothing where the window's real size counts.
    [[nodiscard]] std::optional<VkExtent2D> size() const;

private:
    enum class Change { resize, resizeTwice, minimize, flatten };
    struct Step {
        Moment moment;
        VkResult result;
        Change change;
    };

    void resize();
    void stopNudging();

    std::mt19937_64 random_;
    const X11Window* window_;
    VkExtent2D home_;
    VkExtent2D size_;
    std::vector<Step> steps_;
    std::size_t taken_ = 0;
    std::uint64_t calmFrames_ = 1;
    bool racing_ = false;
    int queriesAtZero_ = 0;
    std::atomic<bool> nudging_ = false;
    std::thread nudger_;
};

} // namespace steps::simulator
