#include "display/refresh_clock.hpp"

#include "layer.hpp"

#include <fmt/format.h>

namespace steps::simulator {
namespace {

double inMilliseconds(std::uint64_t microseconds) {
    return static_cast<double>(microseconds) / 1000;
}

} // namespace

RefreshClock::RefreshClock(const DisplayProfile& display, VkPresentModeKHR mode, std::size_t imageCount)
    : period_{1'000'000 / display.refreshHertz}, frameMilliseconds_{display.frameMilliseconds}, mode_{mode},
      imageCount_{imageCount}, nextRefresh_{period_} {}

RefreshClock::~RefreshClock() {
    while (!waiting_.empty()) {
        refresh();
    }
}

void RefreshClock::present() {
    // The image on the screen is not to be had, and nor are those in line for it.
    while (!waiting_.empty() && waiting_.size() + (showsOne_ ? 1 : 0) >= imageCount_) {
        now_ = nextRefresh_;
        refresh();
    }
    const Frame frame{.number = frames_ + 1, .begun = now_};
    now_ += std::uint64_t{1000} * frameMilliseconds_[frames_++ % frameMilliseconds_.size()];
    while (nextRefresh_ <= now_) {
        refresh();
    }

    if (mode_ == VK_PRESENT_MODE_IMMEDIATE_KHR || (mode_ == VK_PRESENT_MODE_FIFO_RELAXED_KHR && isLate_)) {
        show(frame, now_);
        return;
    }
    if (mode_ == VK_PRESENT_MODE_MAILBOX_KHR && !waiting_.empty()) {
        complain(fmt::format("frame {} is dropped", waiting_.front().number));
        waiting_.clear();
    }
    waiting_.push_back(frame);
}

void RefreshClock::refresh() {
    isLate_ = true;
    if (!waiting_.empty()) {
        show(waiting_.front(), nextRefresh_);
        waiting_.pop_front();
    }
    nextRefresh_ += period_;
}

void RefreshClock::show(const Frame& frame, std::uint64_t time) {
    showsOne_ = true;
    isLate_ = false;
    // The display reads the picture from the top down, and takes the whole period for that.
    const std::uint64_t scanned = time % period_;
    complain(
        fmt::format("frame {} is shown at {:.0f} ms, {:.0f} ms after it was begun{}", frame.number,
                    inMilliseconds(time), inMilliseconds(time - frame.begun),
                    scanned == 0 ? "" : fmt::format(", torn {}% of the way down", 100 * scanned / period_)));
}

} // namespace steps::simulator
