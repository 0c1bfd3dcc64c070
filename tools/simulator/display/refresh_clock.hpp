#pragma once

#include "profile/profile.hpp"

#include <deque>

namespace steps::simulator {

/// Works out what a display with a steady refresh would do with a swapchain's frames, and prints a line for
/// each. Its time is made up, so every run gives the same lines, and nothing really waits.
class RefreshClock {
public:
    RefreshClock(const DisplayProfile& display, VkPresentModeKHR mode, std::size_t imageCount);
    /// The frames that are still waiting get their turn.
    ~RefreshClock();
    RefreshClock(const RefreshClock&) = delete;
    RefreshClock& operator=(const RefreshClock&) = delete;

    /// The program has waited for an image, taken its time over the frame, and presented it.
    void present();

private:
    /// All times are in microseconds.
    struct Frame {
        std::size_t number = 0;
        std::uint64_t begun = 0;
    };

    void refresh();
    void show(const Frame& frame, std::uint64_t time);

    std::uint64_t period_;
    std::vector<std::uint32_t> frameMilliseconds_;
    VkPresentModeKHR mode_;
    std::size_t imageCount_;
    std::uint64_t now_ = 0;
    std::uint64_t nextRefresh_;
    std::size_t frames_ = 0;
    std::deque<Frame> waiting_;
    bool showsOne_ = false;
    /// A refresh has come since the picture last changed.
    bool isLate_ = false;
};

} // namespace steps::simulator
