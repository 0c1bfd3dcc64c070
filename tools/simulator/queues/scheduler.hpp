#pragma once

#include "layer.hpp"
#include "queues/batch.hpp"

#include <atomic>
#include <condition_variable>
#include <deque>
#include <map>
#include <set>
#include <thread>

namespace steps::simulator {

/// Runs any number of queues on one of the driver's. It holds each batch until all that the batch waits for
/// has gone ahead, so no queue can block another. With late work, it holds it until the program needs the
/// result.
class Scheduler {
public:
    Scheduler(const Device& device, VkQueue real, bool late);
    ~Scheduler();
    Scheduler(const Scheduler&) = delete;
    Scheduler& operator=(const Scheduler&) = delete;

    VkQueue addQueue(std::uint32_t family);
    /// For a Batch's `then` only.
    [[nodiscard]] VkQueue realQueue() const { return real_; }

    VkResult add(VkQueue queue, std::vector<Batch> batches);

    VkResult waitForFences(std::span<const VkFence> fences, VkBool32 all, std::uint64_t timeout);
    VkResult waitForSemaphores(const VkSemaphoreWaitInfo& info, std::uint64_t timeout);
    /// A null queue stands for all.
    VkResult waitIdle(VkQueue queue);
    /// The program is asking how far a timeline has got.
    void poll(VkSemaphore timeline);
    /// The host has signaled a timeline.
    void wake();
    void releaseAll();
    /// Lets the driver finish what it has been given, if that is safe, and gives it no more during `look`.
    void inspect(const std::function<void(bool isIdle)>& look);
    /// The program has recorded a wait for an event that the host sets, so work may not finish by itself.
    void expectHostEvents() { waitsForHost_ = true; }

    [[nodiscard]] bool holds(VkFence fence);
    /// Those that are held only because the program has not waited for them.
    [[nodiscard]] std::vector<VkCommandBuffer> unfinishedCommands();
    void addTimeline(VkSemaphore semaphore, std::uint64_t value);
    /// Before one is destroyed, or a fence is reset.
    void forgetSemaphore(VkSemaphore semaphore);
    void forgetFence(VkFence fence);

private:
    struct Held {
        Batch batch;
        std::uint64_t serial = 0;
        bool polled = false;
    };
    struct Lane {
        /// Every dispatchable handle starts with this.
        void* loaderData = nullptr;
        std::uint32_t family = 0;
        std::deque<Held> held;
        bool releasing = false;
    };
    using Match = std::function<bool(const Held&)>;

    /// These need the lock. Those that release say whether they could.
    std::pair<Lane*, Held*> findFirst(const Match& match);
    bool releaseThrough(Lane& lane, std::uint64_t serial);
    bool releaseWhatComesFirst(const Held& held);
    bool reach(Point point);
    bool releaseForHost(const Match& match, std::uint64_t timeout);
    void releaseWhatCan();
    bool drain();
    void send(const Lane& lane, const Batch& batch);

    VkResult waitWhileReleasing(std::uint64_t timeout, const std::function<bool()>& release,
                                const std::function<VkResult(std::uint64_t)>& wait);
    void watch();

    const Device& device_;
    const Dispatch& vk_;
    VkQueue real_;
    bool late_;

    std::mutex mutex_;
    std::deque<Lane> lanes_;
    std::uint64_t serial_ = 0;
    /// For each timeline, the highest value that has gone to the driver.
    std::map<VkSemaphore, std::uint64_t> timelines_;
    /// Those that were submitted since their last reset.
    std::set<VkFence> submitted_;
    VkResult failure_ = VK_SUCCESS;
    /// The driver may have work left.
    bool busy_ = false;
    std::atomic<bool> waitsForHost_ = false;

    bool stopping_ = false;
    std::condition_variable stop_;
    std::thread watcher_;
};

/// Null unless queues are simulated.
Scheduler* schedulerOf(const Device& device);

} // namespace steps::simulator
