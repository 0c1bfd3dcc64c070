// Counts frames for the report, and ends the program at VKSTEPS_FRAMES.
#include "capture/capture.hpp"
#include "capture/idle.hpp"
#include "helpers.hpp"
#include "report.hpp"
#include "settings.hpp"

#include <atomic>
#include <chrono>
#include <cstdio>
#include <set>
#include <thread>

namespace steps::simulator {
namespace {

using namespace std::chrono_literals;

struct ShownIn {
    VkColorSpaceKHR colorSpace{};
    VkSurfaceKHR surface{};
};

/// With several windows, a frame is one present to each. So it begins when a surface comes round again.
class Rounds {
public:
    static Rounds& get() {
        static Rounds& rounds = *new Rounds;
        return rounds;
    }

    /// Says whether this present begins a frame.
    bool present(VkSurfaceKHR surface) {
        const std::lock_guard lock{mutex_};
        const bool begins = shown_.empty() || shown_.contains(surface);
        if (begins) {
            shown_.clear();
        }
        shown_.insert(surface);
        return begins;
    }

    void remove(VkSurfaceKHR surface) {
        const std::lock_guard lock{mutex_};
        shown_.erase(surface);
    }

private:
    std::mutex mutex_;
    std::set<VkSurfaceKHR> shown_;
};

std::atomic<std::uint64_t> frames;
std::atomic<bool> hasPresented;
std::atomic<std::int64_t> lastBusySecond;

const Dispatch& belowProgress(const void* handle) {
    return stackOf(handle).below(Stage::progress);
}

bool reachedLastFrame() {
    return settings().lastFrame > 0 && frames >= settings().lastFrame;
}

/// No destructor runs, since the program's other threads know nothing of this.
[[noreturn]] void endProgram() {
    static std::mutex once;
    once.lock();
    saveCapture();
    std::fflush(nullptr);
    std::_Exit(0);
}

/// Under late work the last frame has not been drawn yet. The program runs on until it is, as it would on a
/// real GPU, and may spoil that frame meanwhile.
void endWhenShown() {
    if (!captureIsHeld() || frames > settings().lastFrame + 16) {
        endProgram();
    }
    if (frames == settings().lastFrame) {
        std::thread{[] {
            std::this_thread::sleep_for(3s);
            endProgram();
        }}.detach();
    }
}

void endIdleProgram() {
    note(Note::idle);
    endProgram();
}

VKAPI_ATTR VkResult VKAPI_CALL countFrame(VkQueue queue, const VkPresentInfoKHR* info) {
    hasPresented = true;
    const VkResult result = belowProgress(queue).vkQueuePresentKHR(queue, info);
    if (result < 0) {
        stopWatching(*info->pSwapchains);
        return result;
    }
    watchForIdling(*info->pSwapchains, endIdleProgram);
    const ShownIn shown =
        Registry<ShownIn>::get().copyOf(&deviceOf(queue), bitsOf(*info->pSwapchains)).value_or(ShownIn{});
    if (!Rounds::get().present(shown.surface)) {
        return result;
    }
    const std::uint64_t frame = ++frames;
    if (settings().lastFrame == 0 || frame <= settings().lastFrame) {
        note(Note::frame, std::to_string(frame),
             shown.colorSpace == VK_COLOR_SPACE_SRGB_NONLINEAR_KHR ? "srgb" : "wide");
    }
    if (reachedLastFrame()) {
        freezeCapture();
        endWhenShown();
    }
    std::this_thread::sleep_for(settings().pause);
    return result;
}

/// The progress of a program that shows no frames.
template <auto Submit, typename... Rest>
VKAPI_ATTR VkResult VKAPI_CALL noteBusy(VkQueue queue, Rest... rest) {
    const std::int64_t second = std::chrono::steady_clock::now().time_since_epoch() / 1s;
    if (!hasPresented && lastBusySecond.exchange(second) != second) {
        note(Note::busy);
    }
    return (belowProgress(queue).*Submit)(queue, rest...);
}

VKAPI_ATTR VkResult VKAPI_CALL noteSwapchain(VkDevice device, const VkSwapchainCreateInfoKHR* info,
                                             const VkAllocationCallbacks* allocator,
                                             VkSwapchainKHR* swapchain) {
    const VkResult result = belowProgress(device).vkCreateSwapchainKHR(device, info, allocator, swapchain);
    if (result == VK_SUCCESS) {
        remember(&deviceOf(device), *swapchain, ShownIn{info->imageColorSpace, info->surface});
        note(Note::replaced);
        std::this_thread::sleep_for(settings().pause);
    }
    return result;
}

VKAPI_ATTR void VKAPI_CALL forgetShownSwapchain(VkDevice device, VkSwapchainKHR swapchain,
                                                const VkAllocationCallbacks* allocator) {
    stopWatching(swapchain);
    forget<ShownIn>(&deviceOf(device), swapchain);
    belowProgress(device).vkDestroySwapchainKHR(device, swapchain, allocator);
}

VKAPI_ATTR void VKAPI_CALL forgetShownSurface(VkInstance instance, VkSurfaceKHR surface,
                                              const VkAllocationCallbacks* allocator) {
    Rounds::get().remove(surface);
    belowProgress(instance).vkDestroySurfaceKHR(instance, surface, allocator);
}

} // namespace

Hooks progressHooks() {
    if (settings().reportFile.empty() && settings().lastFrame == 0) {
        return {};
    }
    return {
        STEPS_HOOK(vkQueuePresentKHR, countFrame),
        STEPS_HOOK(vkQueueSubmit, noteBusy<&Dispatch::vkQueueSubmit>),
        STEPS_HOOK(vkQueueSubmit2, noteBusy<&Dispatch::vkQueueSubmit2>),
        STEPS_HOOK(vkCreateSwapchainKHR, noteSwapchain),
        STEPS_HOOK(vkDestroySwapchainKHR, forgetShownSwapchain),
        STEPS_HOOK(vkDestroySurfaceKHR, forgetShownSurface),
    };
}

} // namespace steps::simulator
