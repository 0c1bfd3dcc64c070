// Two faults of GPU-assisted validation in layer 1.4.341, for which a correct program would get the blame.
#include "callers.hpp"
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

/// Whether validation has started the calling thread: nothing on its stack is the program's.
bool isValidationsThread() {
#ifdef __GLIBC__
    return programsCallers().empty();
#else
    return false;
#endif
}

/// The fences that validation takes for signaled, though their work is still queued.
struct SkippedFences {
    std::vector<VkFence> all;
};

/// What is still queued may use the buffers that validation destroys along with a command buffer.
void stopIfSkippedWorkIsQueued(VkDevice device) {
    const auto skipped = Registry<SkippedFences>::get().copyOf(&deviceOf(device), 0);
    if (!skipped) {
        return;
    }
    constexpr std::uint64_t oneSecond = 1'000'000'000;
    if (belowShaders(device).vkWaitForFences(device, static_cast<std::uint32_t>(skipped->all.size()),
                                             skipped->all.data(), VK_TRUE, oneSecond) == VK_TIMEOUT) {
        const std::string reason =
            "The rest of the run: GPU-assisted validation cannot free a command buffer "
            "while other work waits for the CPU.";
        reportUnchecked(reason);
        complain(reason);
        std::_Exit(exitUnsupported);
    }
    forget<SkippedFences>(&deviceOf(device), 0);
}

/// Validation's own thread lets a wait return, and only then takes the submission off its list. The next
/// submission reads that list, and crashes on a command buffer that is gone by then.
template <auto Free, typename... Arguments>
VKAPI_ATTR void VKAPI_CALL freeAndLetOthersRun(VkDevice device, Arguments... arguments) {
    stopIfSkippedWorkIsQueued(device);
    (belowShaders(device).*Free)(device, arguments...);
    for (int turn = 0; turn < 1000 && anotherThreadCanRun(); ++turn) {
        std::this_thread::sleep_for(std::chrono::microseconds{200});
    }
}

/// Validation destroys its fences along with the queue, which may be before its command pools.
VKAPI_ATTR void VKAPI_CALL destroyFence(VkDevice device, VkFence fence,
                                        const VkAllocationCallbacks* allocator) {
    Registry<SkippedFences>::get().removeIf(&deviceOf(device), [&](const SkippedFences& skipped) {
        return std::ranges::count(skipped.all, fence) > 0;
    });
    belowShaders(device).vkDestroyFence(device, fence, allocator);
}

thread_local bool hasWaitedOnASemaphore = false;

VKAPI_ATTR VkResult VKAPI_CALL noteSemaphoreWait(VkDevice device, const VkSemaphoreWaitInfo* info,
                                                 std::uint64_t timeout) {
    hasWaitedOnASemaphore = true;
    return belowShaders(device).vkWaitSemaphores(device, info, timeout);
}

/// Before it finishes with one submission, validation's thread waits for the fences of all later ones too. If
/// those wait for the CPU, and the program waits for that thread, nothing moves again. The thread has already
/// waited for its own submission on a semaphore, so it is let go. Other versions of validation wait for their
/// own submission on the fence, and must not be let go.
VKAPI_ATTR VkResult VKAPI_CALL waitUnlessStuck(VkDevice device, std::uint32_t count, const VkFence* fences,
                                               VkBool32 all, std::uint64_t timeout) {
    const auto wait = belowShaders(device).vkWaitForFences;
    thread_local const bool isValidations = isValidationsThread();
    if (timeout != UINT64_MAX || !isValidations || !hasWaitedOnASemaphore) {
        return wait(device, count, fences, all, timeout);
    }
    constexpr std::uint64_t tenMilliseconds = 10'000'000;
    for (int asleep = 0; asleep < 10; asleep = anotherThreadCanRun() ? 0 : asleep + 1) {
        if (const VkResult result = wait(device, count, fences, all, tenMilliseconds); result != VK_TIMEOUT) {
            return result;
        }
    }
    remember(&deviceOf(device), 0, SkippedFences{{fences, fences + count}});
    return VK_SUCCESS;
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
        STEPS_HOOK(vkDestroyFence, destroyFence),
        STEPS_HOOK(vkWaitSemaphores, noteSemaphoreWait),
        STEPS_HOOK(vkWaitForFences, waitUnlessStuck),
    };
}

} // namespace steps::simulator
