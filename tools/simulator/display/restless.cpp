#include "display/restless.hpp"

#include <algorithm>
#include <utility>

namespace steps::simulator {

Restless::Restless(std::uint64_t seed, const X11Window* window, VkExtent2D size, bool minimizes)
    : random_{seed}, window_{window}, home_{size}, size_{size},
      steps_{
          {Moment::acquire, VK_ERROR_OUT_OF_DATE_KHR, Change::resizeTwice},
          {Moment::present, VK_ERROR_OUT_OF_DATE_KHR, minimizes ? Change::minimize : Change::resize},
          {Moment::acquire, VK_SUBOPTIMAL_KHR, Change::resize},
          {Moment::acquire, VK_ERROR_OUT_OF_DATE_KHR, minimizes ? Change::flatten : Change::resize},
          {Moment::present, VK_SUBOPTIMAL_KHR, Change::resize},
      } {}

Restless::~Restless() {
    stopNudging();
}

void Restless::resize() {
    // From three quarters of the first size to five quarters, and never the same twice running.
    const auto vary = [&](std::uint32_t home, std::uint32_t now) {
        const auto side = static_cast<std::uint32_t>(home - home / 4 + random_() % (home / 2 + 1));
        return side != now ? side : side + 1;
    };
    size_ = {vary(home_.width, size_.width), vary(home_.height, size_.height)};
    if (window_ != nullptr) {
        window_->resize(size_);
    }
}

VkResult Restless::disturb(Moment moment) {
    const Step step = steps_[taken_ % steps_.size()];
    if (calmFrames_ > 0 || step.moment != moment || queriesAtZero_ > 0) {
        return VK_SUCCESS;
    }
    if (++taken_ >= steps_.size()) {
        calmFrames_ = 5 + random_() % 25;
        // The standard library's shuffle differs between platforms, and a seed must not.
        std::swap(steps_[taken_ % steps_.size()], steps_[random_() % steps_.size()]);
    }
    racing_ = step.change == Change::resizeTwice;
    if (step.change == Change::resize || step.change == Change::resizeTwice) {
        resize();
        return step.result;
    }

    const VkExtent2D before = std::exchange(size_, {step.change == Change::flatten ? 120U : 0U, 0});
    queriesAtZero_ = 4;
    // An X11 window cannot have a size of zero. But a program may sleep until its next event, so events must
    // come.
    if (window_ != nullptr) {
        nudging_ = true;
        nudger_ = std::thread{[this, before] {
            for (std::uint32_t extra = 1; nudging_; extra = 1 - extra) {
                window_->resize({before.width + extra, before.height});
                std::this_thread::sleep_for(std::chrono::milliseconds{20});
            }
        }};
    }
    return step.result;
}

void Restless::frameShown() {
    calmFrames_ -= calmFrames_ > 0 ? 1 : 0;
}

bool Restless::raceCreation() {
    if (racing_) {
        resize();
    }
    return std::exchange(racing_, false);
}

void Restless::sizeAsked() {
    if (queriesAtZero_ > 0 && --queriesAtZero_ == 0) {
        stopNudging();
        resize();
    }
}

std::optional<VkExtent2D> Restless::size() const {
    return window_ == nullptr || queriesAtZero_ > 0 ? std::optional{size_} : std::nullopt;
}

void Restless::stopNudging() {
    nudging_ = false;
    if (nudger_.joinable()) {
        nudger_.join();
    }
}

} // namespace steps::simulator
