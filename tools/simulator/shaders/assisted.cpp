// Two faults of GPU-assisted validation in layer 1.4.341, for which a correct program would get the blame.
#include "common/error.hpp"
#include "report.hpp"
#include "shaders/shaders.hpp"

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <thread>

namespace steps::simulator {
namespace {

bool anotherThreadCanRun() {
    std::error_code ignored;
    int runnable = 0;
    for (const auto& thread : std::filesystem::directory_iterator{"/proc/self/task", ignored}) {
        std::string status;
        std::getline(std::ifstream{thread.path() / "stat"}, status);
        runnable += status.find(") R ") != std::string::npos ? 1 : 0;
    }
    return runnable > 1;
}

/// Validation's own thread lets a wait return, and only then takes the submission off its list. The next
/// submission reads that list, and crashes on a command buffer that is gone by then.
template <auto Free, typename... Arguments>
VKAPI_ATTR void VKAPI_CALL freeAndLetOthersRun(VkDevice device, Arguments... arguments) {
    (belowShaders(device).*Free)(device, arguments...);
    for (int turn = 0; turn < 1000 && anotherThreadCanRun(); ++turn) {
        std::this_thread::sleep_for(std::chrono::microseconds{200});
    }
}

/// Validation's own thread only waits.
thread_local bool hasSubmitted = false;

template <auto Submit, typename... Arguments>
VKAPI_ATTR VkResult VKAPI_CALL submitAndNoteThread(VkQueue queue, Arguments... arguments) {
    hasSubmitted = true;
    return (belowShaders(queue).*Submit)(queue, arguments...);
}

/// Validation submits a fence for an earlier command buffer behind later work, and waits for it. If that work
/// waits for the CPU in turn, nothing ever moves again.
VKAPI_ATTR VkResult VKAPI_CALL waitUnlessStuck(VkDevice device, std::uint32_t count, const VkFence* fences,
                                               VkBool32 all, std::uint64_t timeout) {
    const auto wait = belowShaders(device).vkWaitForFences;
    if (timeout != UINT64_MAX || hasSubmitted) {
        return wait(device, count, fences, all, timeout);
    }
    constexpr std::uint64_t tenMilliseconds = 10'000'000;
    for (int asleep = 0; asleep < 100; asleep = anotherThreadCanRun() ? 0 : asleep + 1) {
        if (const VkResult result = wait(device, count, fences, all, tenMilliseconds); result != VK_TIMEOUT) {
            return result;
        }
    }
    const std::string reason =
        "The rest of the run: GPU-assisted validation stops for good at work that waits for the CPU.";
    reportUnchecked(reason);
    complain(reason);
    std::_Exit(exitUnsupported);
}

} // namespace

Hooks assistedHooks() {
    // Only Linux says there which threads can run.
    if (std::error_code ignored; !std::filesystem::exists("/proc/self/task", ignored)) {
        return {};
    }
    return {
        STEPS_HOOK(vkFreeCommandBuffers, freeAndLetOthersRun<&Dispatch::vkFreeCommandBuffers>),
        STEPS_HOOK(vkDestroyCommandPool, freeAndLetOthersRun<&Dispatch::vkDestroyCommandPool>),
        STEPS_HOOK(vkQueueSubmit, submitAndNoteThread<&Dispatch::vkQueueSubmit>),
        STEPS_HOOK(vkQueueSubmit2, submitAndNoteThread<&Dispatch::vkQueueSubmit2>),
        STEPS_HOOK(vkWaitForFences, waitUnlessStuck),
    };
}

} // namespace steps::simulator
