#include "queues/scheduler.hpp"

#include "registry.hpp"
#include "report.hpp"
#include "resources/uses.hpp"

#include <algorithm>
#include <utility>

namespace steps::simulator {
namespace {

using namespace std::chrono_literals;

/// Keeps memory flat under a program that never waits.
constexpr std::size_t mostHeld = 1024;
/// Work has to finish some time, also for a program that has gone to sleep.
constexpr auto patience = 1s;

bool touches(const Batch& batch, VkSemaphore semaphore) {
    return std::ranges::count(batch.waits, semaphore, &Point::semaphore) +
               std::ranges::count(batch.signals, semaphore, &Point::semaphore) >
           0;
}

bool reaches(const Batch& batch, Point point) {
    return std::ranges::any_of(batch.signals, [&](Point signal) {
        return signal.semaphore == point.semaphore && signal.value >= point.value;
    });
}

template <typename Member>
auto column(const std::vector<Point>& points, Member Point::* member) {
    std::vector<Member> values(points.size());
    std::ranges::transform(points, values.begin(), member);
    return values;
}

} // namespace

Scheduler::Scheduler(const Device& device, VkQueue real, bool late)
    : device_{device}, vk_{device.calls.below(Stage::scheduler)}, real_{real}, late_{late} {
    if (late_) {
        watcher_ = std::thread{&Scheduler::watch, this};
    }
}

Scheduler::~Scheduler() {
    {
        const std::lock_guard lock{mutex_};
        stopping_ = true;
        // What is still held may name objects that are gone, so it is dropped.
        vk_.vkQueueWaitIdle(real_);
    }
    stop_.notify_all();
    if (watcher_.joinable()) {
        watcher_.join();
    }
}

void Scheduler::watch() {
    std::unique_lock lock{mutex_};
    for (std::uint64_t seen = serial_; !stop_.wait_for(lock, patience, [this] { return stopping_; });
         seen = serial_) {
        if (seen == serial_) {
            releaseWhatCan();
        }
    }
}

VkQueue Scheduler::addQueue(std::uint32_t family) {
    const std::lock_guard lock{mutex_};
    auto* queue = handleFor<VkQueue>(&lanes_.emplace_back(Lane{.family = family}));
    device_.adopt(device_.handle, queue);
    return queue;
}

VkResult Scheduler::add(VkQueue queue, std::vector<Batch> batches) {
    const std::lock_guard lock{mutex_};
    Lane& lane = *reinterpret_cast<Lane*>(queue);
    for (Batch& batch : batches) {
        submitted_.insert(batch.fence);
        lane.held.push_back({.batch = std::move(batch), .serial = ++serial_});
    }
    if (!late_) {
        releaseWhatCan();
    } else if (lane.held.size() > mostHeld) {
        releaseThrough(lane, lane.held[lane.held.size() - mostHeld].serial);
    }
    return failure_;
}

std::pair<Scheduler::Lane*, Scheduler::Held*> Scheduler::findFirst(const Match& match) {
    std::pair<Lane*, Held*> first{};
    for (Lane& lane : lanes_) {
        const auto held = std::ranges::find_if(lane.held, match);
        if (held != lane.held.end() && (first.second == nullptr || held->serial < first.second->serial)) {
            first = {&lane, &*held};
        }
    }
    return first;
}

bool Scheduler::releaseThrough(Lane& lane, std::uint64_t serial) {
    // To come back to a lane means that its first batch waits for itself.
    if (std::exchange(lane.releasing, true)) {
        return false;
    }
    const auto isDue = [&] { return !lane.held.empty() && lane.held.front().serial <= serial; };
    while (isDue() && releaseWhatComesFirst(lane.held.front())) {
        send(lane, lane.held.front().batch);
        lane.held.pop_front();
    }
    lane.releasing = false;
    return !isDue();
}

bool Scheduler::releaseWhatComesFirst(const Held& held) {
    // A binary semaphore's signals and waits take effect in the order that they were submitted.
    const auto sharesBinary = [&](const Held& other) {
        const auto shares = [&](Point point) {
            return !timelines_.contains(point.semaphore) && touches(other.batch, point.semaphore);
        };
        return other.serial < held.serial && (std::ranges::any_of(held.batch.waits, shares) ||
                                              std::ranges::any_of(held.batch.signals, shares));
    };
    for (auto earlier = findFirst(sharesBinary); earlier.second != nullptr;
         earlier = findFirst(sharesBinary)) {
        if (!releaseThrough(*earlier.first, earlier.second->serial)) {
            return false;
        }
    }
    // A timeline may only count up, whichever queue signals it.
    for (const Point signal : held.batch.signals) {
        const auto signalsLess = [&](const Held& other) {
            return &other != &held && reaches(other.batch, {signal.semaphore, 0}) &&
                   !reaches(other.batch, signal);
        };
        for (auto less = findFirst(signalsLess);
             timelines_.contains(signal.semaphore) && less.second != nullptr; less = findFirst(signalsLess)) {
            if (!releaseThrough(*less.first, less.second->serial)) {
                break;
            }
        }
    }
    return std::ranges::all_of(
        held.batch.waits, [&](Point wait) { return !timelines_.contains(wait.semaphore) || reach(wait); });
}

bool Scheduler::reach(Point point) {
    std::uint64_t counter = 0;
    vk_.vkGetSemaphoreCounterValue(device_.handle, point.semaphore, &counter);
    if (std::max(counter, timelines_[point.semaphore]) >= point.value) {
        return true;
    }
    for (Lane& lane : lanes_) {
        const auto held =
            std::ranges::find_if(lane.held, [&](const Held& other) { return reaches(other.batch, point); });
        if (held != lane.held.end() && releaseThrough(lane, held->serial)) {
            return true;
        }
    }
    return false;
}

void Scheduler::releaseWhatCan() {
    for (Lane& lane : lanes_) {
        releaseThrough(lane, serial_);
    }
}

/// Waiting at every stage is stricter than the program asked for, which is always allowed.
void Scheduler::send(const Lane& lane, const Batch& batch) {
    const std::vector<VkSemaphore> waits = column(batch.waits, &Point::semaphore);
    const std::vector<VkSemaphore> signals = column(batch.signals, &Point::semaphore);
    const std::vector<std::uint64_t> waitValues = column(batch.waits, &Point::value);
    const std::vector<std::uint64_t> signalValues = column(batch.signals, &Point::value);
    const std::vector<VkPipelineStageFlags> stages(waits.size(), VK_PIPELINE_STAGE_ALL_COMMANDS_BIT);
    const VkTimelineSemaphoreSubmitInfo values{
        .sType = VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO,
        .pNext = batch.extensions.chain(),
        .waitSemaphoreValueCount = static_cast<std::uint32_t>(waits.size()),
        .pWaitSemaphoreValues = waitValues.data(),
        .signalSemaphoreValueCount = static_cast<std::uint32_t>(signals.size()),
        .pSignalSemaphoreValues = signalValues.data(),
    };
    const VkSubmitInfo info{
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .pNext = timelines_.empty() ? values.pNext : &values,
        .waitSemaphoreCount = values.waitSemaphoreValueCount,
        .pWaitSemaphores = waits.data(),
        .pWaitDstStageMask = stages.data(),
        .commandBufferCount = static_cast<std::uint32_t>(batch.commands.size()),
        .pCommandBuffers = batch.commands.data(),
        .signalSemaphoreCount = values.signalSemaphoreValueCount,
        .pSignalSemaphores = signals.data(),
    };
    checkBatch(device_, lane.family, batch.commands);
    if (!waits.empty() || !batch.commands.empty() || !signals.empty() || batch.fence != VK_NULL_HANDLE) {
        const VkResult result = vk_.vkQueueSubmit(real_, 1, &info, batch.fence);
        failure_ = result != VK_SUCCESS ? VK_ERROR_DEVICE_LOST : failure_;
        busy_ = true;
    }
    for (const Point signal : batch.signals) {
        if (const auto timeline = timelines_.find(signal.semaphore); timeline != timelines_.end()) {
            timeline->second = std::max(timeline->second, signal.value);
        }
    }
    if (batch.then) {
        batch.then();
    }
}

/// A program that only asks, with no timeout, is told "not yet" the first time.
bool Scheduler::releaseForHost(const Match& match, std::uint64_t timeout) {
    const auto [lane, held] = findFirst(match);
    return held != nullptr && (timeout > 0 || std::exchange(held->polled, true)) &&
           releaseThrough(*lane, held->serial);
}

/// In slices, since another thread may yet submit or signal what is missing.
VkResult Scheduler::waitWhileReleasing(std::uint64_t timeout, const std::function<bool()>& release,
                                       const std::function<VkResult(std::uint64_t)>& wait) {
    constexpr std::uint64_t slice = std::chrono::nanoseconds{20ms}.count();
    for (std::uint64_t left = timeout;; left -= std::min(left, slice)) {
        std::unique_lock lock{mutex_};
        const bool released = release();
        if (failure_ != VK_SUCCESS) {
            return failure_;
        }
        lock.unlock();
        // What a poll has released gets time to finish, so that the next run gives the same answers.
        const VkResult result = wait(released && timeout == 0 ? 10 * slice : std::min(left, slice));
        if (result != VK_TIMEOUT || left <= slice) {
            return result;
        }
    }
}

VkResult Scheduler::waitForFences(std::span<const VkFence> fences, VkBool32 all, std::uint64_t timeout) {
    const auto release = [&] {
        bool released = false;
        for (VkFence fence : fences) {
            released = releaseForHost([&](const Held& held) { return held.batch.fence == fence; }, timeout) ||
                       released;
            if (timeout > 0 && !submitted_.contains(fence) &&
                vk_.vkGetFenceStatus(device_.handle, fence) == VK_NOT_READY) {
                reportHint(
                    "idle-fence",
                    "The program waited for a fence that was reset, and that no submission will signal.");
            }
        }
        return released;
    };
    return waitWhileReleasing(timeout, release, [&](std::uint64_t time) {
        return vk_.vkWaitForFences(device_.handle, static_cast<std::uint32_t>(fences.size()), fences.data(),
                                   all, time);
    });
}

VkResult Scheduler::waitForSemaphores(const VkSemaphoreWaitInfo& info, std::uint64_t timeout) {
    const auto release = [&] {
        bool released = false;
        for (std::uint32_t index = 0; index < info.semaphoreCount; ++index) {
            const Point point{info.pSemaphores[index], info.pValues[index]};
            if (timelines_[point.semaphore] < point.value) {
                released =
                    releaseForHost([&](const Held& held) { return reaches(held.batch, point); }, timeout) ||
                    released;
            }
        }
        return released;
    };
    return waitWhileReleasing(timeout, release, [&](std::uint64_t time) {
        return vk_.vkWaitSemaphores(device_.handle, &info, time);
    });
}

VkResult Scheduler::waitIdle(VkQueue queue) {
    std::unique_lock lock{mutex_};
    const std::uint64_t last = serial_;
    for (Lane& lane : lanes_) {
        while ((queue == VK_NULL_HANDLE || queue == handleFor<VkQueue>(&lane)) &&
               !releaseThrough(lane, last)) {
            stop_.wait_for(lock, 1ms);
        }
    }
    busy_ = false;
    return failure_ != VK_SUCCESS ? failure_ : vk_.vkQueueWaitIdle(real_);
}

bool Scheduler::drain() {
    if (busy_ && !waitsForHost_) {
        vk_.vkQueueWaitIdle(real_);
        busy_ = false;
    }
    return !busy_;
}

void Scheduler::inspect(const std::function<void(bool isIdle)>& look) {
    const std::lock_guard lock{mutex_};
    look(drain());
}

void Scheduler::poll(VkSemaphore timeline) {
    const std::lock_guard lock{mutex_};
    releaseForHost([&](const Held& held) { return reaches(held.batch, {timeline, 0}); }, 0);
}

void Scheduler::wake() {
    if (!late_) {
        releaseAll();
    }
}

void Scheduler::releaseAll() {
    const std::lock_guard lock{mutex_};
    releaseWhatCan();
}

bool Scheduler::holds(VkFence fence) {
    const std::lock_guard lock{mutex_};
    return findFirst([&](const Held& held) { return held.batch.fence == fence; }).second != nullptr;
}

std::vector<VkCommandBuffer> Scheduler::unfinishedCommands() {
    const std::lock_guard lock{mutex_};
    const auto isUpToTheHost = [&](Point wait) {
        const auto timeline = timelines_.find(wait.semaphore);
        return timeline != timelines_.end() && timeline->second < wait.value &&
               findFirst([&](const Held& held) { return reaches(held.batch, wait); }).second == nullptr;
    };
    std::vector<VkCommandBuffer> all;
    for (const Lane& lane : lanes_) {
        for (const Held& held : lane.held) {
            // Work that waits for the host may be meant to come after what the host does now.
            if (waitsForHost_ || std::ranges::any_of(held.batch.waits, isUpToTheHost)) {
                return {};
            }
            all.insert(all.end(), held.batch.commands.begin(), held.batch.commands.end());
        }
    }
    return all;
}

void Scheduler::addTimeline(VkSemaphore semaphore, std::uint64_t value) {
    const std::lock_guard lock{mutex_};
    timelines_[semaphore] = value;
}

// Only a wrong program has work left on either, but that work must not reach the driver after them.
void Scheduler::forgetSemaphore(VkSemaphore semaphore) {
    const std::lock_guard lock{mutex_};
    if (findFirst([&](const Held& held) { return touches(held.batch, semaphore); }).second != nullptr) {
        releaseWhatCan();
        vk_.vkQueueWaitIdle(real_);
    }
    // The submit thread of Mesa 22 still uses a timeline for a moment after it has signaled the batch's
    // fence.
    drain();
    timelines_.erase(semaphore);
}

void Scheduler::forgetFence(VkFence fence) {
    const std::lock_guard lock{mutex_};
    if (fence != VK_NULL_HANDLE &&
        releaseForHost([&](const Held& held) { return held.batch.fence == fence; }, 1)) {
        vk_.vkQueueWaitIdle(real_);
    }
    submitted_.erase(fence);
}

Scheduler* schedulerOf(const Device& device) {
    return recall<Scheduler>(&device, 0);
}

} // namespace steps::simulator
