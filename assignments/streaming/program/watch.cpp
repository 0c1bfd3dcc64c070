#include "watch.hpp"

#include "shared/mark.hpp"
#include "streaming/stream.hpp"

namespace steps {
namespace {

thread_local const Gpu* watched = nullptr;

/// `Function` differs for each call that we watch, so each has its own `original`.
template <typename Function>
void markCallsOf(Function& entry) {
    static Function original = nullptr;
    original = std::exchange(entry, [](auto... arguments) {
        if (watched != nullptr) {
            markTrace(*watched, "collect waits");
        }
        return original(arguments...);
    });
}

} // namespace

void WaitWatch::install(const Gpu& gpu) {
    const auto& table = *gpu.device.getDispatcher();
    auto& functions = const_cast<std::remove_cvref_t<decltype(table)>&>(table);
    markCallsOf(functions.vkWaitForFences);
    markCallsOf(functions.vkWaitSemaphores);
}

WaitWatch::WaitWatch(const Gpu& gpu) {
    watched = &gpu;
}

WaitWatch::~WaitWatch() {
    watched = nullptr;
}

void QueueLock::lock() {
    mutex_.lock();
    if (std::this_thread::get_id() != mainThread_) {
        markTrace(gpu_, "locked");
    }
}

void QueueLock::unlock() {
    if (std::this_thread::get_id() != mainThread_) {
        markTrace(gpu_, "unlocked");
    }
    mutex_.unlock();
}

} // namespace steps
