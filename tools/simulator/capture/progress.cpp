// Counts frames for the report, and ends the program at VKSTEPS_FRAMES.
#include "capture/capture.hpp"
#include "helpers.hpp"
#include "report.hpp"
#include "settings.hpp"

#include <atomic>
#include <chrono>
#include <cstdio>
#include <thread>

namespace steps::simulator {
namespace {

using namespace std::chrono_literals;

struct ShownIn {
    VkColorSpaceKHR colorSpace{};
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

VKAPI_ATTR VkResult VKAPI_CALL countFrame(VkQueue queue, const VkPresentInfoKHR* info) {
    hasPresented = true;
    const VkResult result = belowProgress(queue).vkQueuePresentKHR(queue, info);
    if (result < 0) {
        return result;
    }
    const std::uint64_t frame = ++frames;
    if (settings().lastFrame == 0 || frame <= settings().lastFrame) {
        const ShownIn* shown = recall<ShownIn>(&deviceOf(queue), *info->pSwapchains);
        note(Note::frame, std::to_string(frame),
             shown == nullptr || shown->colorSpace == VK_COLOR_SPACE_SRGB_NONLINEAR_KHR ? "srgb" : "wide");
    }
    if (reachedLastFrame()) {
        freezeCapture();
        endWhenShown();
    }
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
        remember(&deviceOf(device), *swapchain, ShownIn{info->imageColorSpace});
        note(Note::replaced);
    }
    return result;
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
        STEPS_FORGET_ON(vkDestroySwapchainKHR, Stage::progress, ShownIn),
    };
}

} // namespace steps::simulator
