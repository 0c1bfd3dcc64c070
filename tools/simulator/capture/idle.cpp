#include "capture/idle.hpp"

#include "settings.hpp"

#ifdef __linux__
#include <sys/syscall.h>
#include <unistd.h>
#endif

#include <fmt/format.h>

#include <atomic>
#include <fstream>
#include <mutex>
#include <thread>

namespace steps::simulator {

#ifdef __linux__
namespace {

std::atomic<VkSwapchainKHR> watchedSwapchain;
std::atomic<long> watchedThread;
/// In samples. One that finds the thread awake takes one away, since a wait may have a time limit.
std::atomic<std::int64_t> timeAsleep;

bool sleepsForEvents(long thread) {
    long call = -1;
    if (!(std::ifstream{fmt::format("/proc/self/task/{}/syscall", thread)} >> call)) {
        return false;
    }
#ifdef SYS_poll
    if (call == SYS_poll || call == SYS_select || call == SYS_epoll_wait) {
        return true;
    }
#endif
    return call == SYS_ppoll || call == SYS_pselect6 || call == SYS_epoll_pwait;
}

void watchUntilIdle(std::chrono::milliseconds mostIdle, void (*onIdle)()) {
    constexpr std::chrono::milliseconds sample{50};
    while (timeAsleep.load() * sample < mostIdle) {
        std::this_thread::sleep_for(sample);
        if (watchedSwapchain != VK_NULL_HANDLE && sleepsForEvents(watchedThread)) {
            ++timeAsleep;
        } else if (timeAsleep > 0) {
            --timeAsleep;
        }
    }
    onIdle();
}

} // namespace

void watchForIdling(VkSwapchainKHR shownOn, void (*onIdle)()) {
    if (settings().mostIdle.count() == 0) {
        return;
    }
    watchedSwapchain = shownOn;
    watchedThread = syscall(SYS_gettid);
    timeAsleep = 0;
    static std::once_flag once;
    std::call_once(once, [&] { std::thread{watchUntilIdle, settings().mostIdle, onIdle}.detach(); });
}

void stopWatching(VkSwapchainKHR swapchain) {
    watchedSwapchain.compare_exchange_strong(swapchain, VK_NULL_HANDLE);
}
#else
void watchForIdling(VkSwapchainKHR, void (*)()) {}
void stopWatching(VkSwapchainKHR) {}
#endif

} // namespace steps::simulator
