#include "watch.hpp"

#include "shared/mark.hpp"
#include "streaming/stream.hpp"

#include <map>
#include <optional>
#include <set>
#include <tuple>

namespace steps {
namespace {

std::mutex notesMutex;
std::set<std::string> notes;

thread_local bool isMainThread = false;
thread_local bool holdsLock = false;

/// What one call of collect has been told. The GPU seems to stand still for that call, so that a loop which
/// asks until the work is done shows itself, however fast the GPU is.
struct Answers {
    using Question = std::tuple<VkFence, VkSemaphore, std::uint64_t>;

    std::set<Question> notYet;
    std::map<VkSemaphore, std::uint64_t> counters;
    int repeats = 0;

    bool mayRepeat() {
        constexpr int patience = 100;
        if (++repeats == patience) {
            noteForTests("collect polls");
        }
        return repeats < patience;
    }
};

thread_local std::optional<Answers> answers;

VkResult ask(const Answers::Question& question, VkResult notYet, const std::function<VkResult()>& call) {
    if (answers && answers->notYet.contains(question) && answers->mayRepeat()) {
        return notYet;
    }
    const VkResult result = call();
    if (answers && result == notYet) {
        answers->notYet.insert(question);
    }
    return result;
}

/// With a time-out of 0, it only asks.
VkResult wait(const Answers::Question& question, std::uint64_t timeout,
              const std::function<VkResult()>& call) {
    if (timeout == 0) {
        return ask(question, VK_TIMEOUT, call);
    }
    if (answers) {
        noteForTests("collect waits");
    }
    return call();
}

/// The wrapper gets the original function, and then the call's arguments. Each pair of types has its own
/// `original`.
template <typename Function, typename Wrapper>
void wrap(Function& entry, Wrapper /*stateless*/) {
    static Function original = nullptr;
    original = std::exchange(entry, [](auto... arguments) { return Wrapper{}(original, arguments...); });
}

} // namespace

void noteForTests(const std::string& word) {
    const std::scoped_lock lock{notesMutex};
    notes.insert(word);
}

Watch::Watch(const Gpu& gpu) : gpu_{gpu} {
    isMainThread = true;
    const auto& table = *gpu.device.getDispatcher();
    auto& functions = const_cast<std::remove_cvref_t<decltype(table)>&>(table);

    const auto usingQueue = [](auto call, auto... arguments) {
        if (!isMainThread && !holdsLock) {
            noteForTests("no lock");
        }
        return call(arguments...);
    };
    wrap(functions.vkQueueSubmit, usingQueue);
    wrap(functions.vkQueueSubmit2, usingQueue);

    wrap(functions.vkWaitForFences, [](auto call, VkDevice device, std::uint32_t count, const VkFence* fences,
                                       VkBool32 all, std::uint64_t timeout) {
        return wait({count > 0 ? *fences : VkFence{}, {}, count}, timeout,
                    [&] { return call(device, count, fences, all, timeout); });
    });
    wrap(functions.vkWaitSemaphores,
         [](auto call, VkDevice device, const VkSemaphoreWaitInfo* info, std::uint64_t timeout) {
             return wait({{}, *info->pSemaphores, *info->pValues}, timeout,
                         [&] { return call(device, info, timeout); });
         });
    wrap(functions.vkGetFenceStatus, [](auto call, VkDevice device, VkFence fence) {
        return ask({fence, {}, 1}, VK_NOT_READY, [&] { return call(device, fence); });
    });
    wrap(functions.vkGetSemaphoreCounterValue,
         [](auto call, VkDevice device, VkSemaphore timeline, std::uint64_t* value) {
             if (answers && answers->counters.contains(timeline) && answers->mayRepeat()) {
                 *value = answers->counters.at(timeline);
                 return VK_SUCCESS;
             }
             const VkResult result = call(device, timeline, value);
             if (answers && result == VK_SUCCESS) {
                 answers->counters[timeline] = *value;
             }
             return result;
         });
}

Watch::~Watch() {
    const std::scoped_lock lock{notesMutex};
    for (const std::string& word : notes) {
        markTrace(gpu_, word);
    }
}

Collecting::Collecting() {
    answers = Answers{};
}

Collecting::~Collecting() {
    answers.reset();
}

void QueueLock::lock() {
    mutex_.lock();
    holdsLock = true;
    if (std::this_thread::get_id() != mainThread_) {
        markTrace(gpu_, "locked");
    }
}

void QueueLock::unlock() {
    if (std::this_thread::get_id() != mainThread_) {
        markTrace(gpu_, "unlocked");
    }
    holdsLock = false;
    mutex_.unlock();
}

} // namespace steps
