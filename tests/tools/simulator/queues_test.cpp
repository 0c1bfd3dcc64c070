#include "observed.hpp"
#include "resources.hpp"

#include <future>
#include <thread>

namespace steps::test {
namespace {

/// The families of `discrete`.
constexpr std::uint32_t drawing = 0;
constexpr std::uint32_t copying = 2;

/// Waits for one value of the timeline, and signals the next.
VkResult submitStep(VkQueue queue, VkCommandBuffer commands, VkSemaphore semaphore, std::uint64_t after,
                    VkFence fence = {}) {
    const VkSemaphoreSubmitInfo wait{.sType = VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO,
                                     .semaphore = semaphore,
                                     .value = after,
                                     .stageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT};
    VkSemaphoreSubmitInfo signal = wait;
    ++signal.value;
    const VkCommandBufferSubmitInfo buffer{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_SUBMIT_INFO,
                                           .commandBuffer = commands};
    const VkSubmitInfo2 info{.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO_2,
                             .waitSemaphoreInfoCount = 1,
                             .pWaitSemaphoreInfos = &wait,
                             .commandBufferInfoCount = commands != VK_NULL_HANDLE ? 1U : 0U,
                             .pCommandBufferInfos = &buffer,
                             .signalSemaphoreInfoCount = 1,
                             .pSignalSemaphoreInfos = &signal};
    return vkQueueSubmit2(queue, 1, &info, fence);
}

VkResult waitForValue(const Rig& rig, VkSemaphore semaphore, std::uint64_t value,
                      std::uint64_t timeout = 10'000'000'000) {
    const VkSemaphoreWaitInfo info{.sType = VK_STRUCTURE_TYPE_SEMAPHORE_WAIT_INFO,
                                   .semaphoreCount = 1,
                                   .pSemaphores = &semaphore,
                                   .pValues = &value};
    return vkWaitSemaphores(rig.device, &info, timeout);
}

void handOver(VkCommandBuffer commands, const Mapped& mapped) {
    const VkBufferMemoryBarrier barrier{.sType = VK_STRUCTURE_TYPE_BUFFER_MEMORY_BARRIER,
                                        .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
                                        .dstAccessMask = VK_ACCESS_TRANSFER_READ_BIT,
                                        .srcQueueFamilyIndex = copying,
                                        .dstQueueFamilyIndex = drawing,
                                        .buffer = mapped.buffer,
                                        .size = VK_WHOLE_SIZE};
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 0,
                         nullptr, 1, &barrier, 0, nullptr);
}

/// A profile of our own, with the queues of `discrete` and the timing of `lagging`.
std::string slowCard(const TemporaryFolder& folder) {
    const std::filesystem::path file = folder.path() / "slow card.toml";
    writeFile(file,
              "late_work = true\n" + readFile(sourceFolder() / "tools/simulator/profiles/discrete.toml"));
    return file.string();
}

TEST_CASE("a queue that waits for a later submission blocks no other") {
    const TemporaryFolder folder;
    const auto use = [](Rig& rig) {
        REQUIRE(rig.queueOf(drawing, 0) != rig.queueOf(drawing, 1));
        const Mapped from = mappedBuffer(rig, 1, coherent);
        const Mapped to = mappedBuffer(rig, 1, coherent);
        VkSemaphore steps = timeline(rig);
        must(submitStep(rig.queueOf(drawing, 0),
                        rig.record([&](VkCommandBuffer commands) { copyWords(commands, from, to, 0, 1); }),
                        steps, 2));
        must(submitStep(rig.queueOf(drawing, 1),
                        rig.record([&](VkCommandBuffer commands) { fillWords(commands, from, 0, 1, 7); }),
                        steps, 1));
        rig.run([](VkCommandBuffer) {}, copying);
        CHECK(waitForValue(rig, steps, 3, 1'000'000) == VK_TIMEOUT);

        const VkSemaphoreSignalInfo start{
            .sType = VK_STRUCTURE_TYPE_SEMAPHORE_SIGNAL_INFO, .semaphore = steps, .value = 1};
        must(vkSignalSemaphore(rig.device, &start));
        REQUIRE(waitForValue(rig, steps, 3) == VK_SUCCESS);
        CHECK(to.words[0] == 7);
    };
    CHECK(onProfile(GENERATE(false, true) ? slowCard(folder) : "discrete", use).clean());
}

TEST_CASE("threads take turns on a timeline, each with a queue of its own") {
    const TemporaryFolder folder;
    const auto use = [](Rig& rig) {
        constexpr std::uint64_t threads = 3;
        constexpr std::uint64_t turns = 30;
        VkSemaphore steps = timeline(rig);
        std::array<VkResult, threads> results{};
        std::vector<std::thread> workers;
        workers.reserve(threads);
        for (std::uint32_t index = 0; index < threads; ++index) {
            workers.emplace_back([&, index, queue = rig.queueOf(drawing, index)] {
                for (std::uint64_t turn = index; turn < turns && results[index] == VK_SUCCESS;
                     turn += threads) {
                    submitStep(queue, {}, steps, turn);
                    results[index] = waitForValue(rig, steps, turn + 1);
                }
            });
        }
        for (std::thread& worker : workers) {
            worker.join();
        }
        CHECK((results == std::array<VkResult, threads>{}));
    };
    onProfile(GENERATE(false, true) ? slowCard(folder) : "discrete", use, withoutValidation());
}

TEST_CASE("contents that cross to another family need both halves of a transfer") {
    const bool releases = GENERATE(true, false);
    const bool acquires = GENERATE(true, false);
    const auto use = [&](Rig& rig) {
        const Mapped from = mappedBuffer(rig, 4, coherent);
        const Mapped to = mappedBuffer(rig, 4, coherent);
        const auto write = [&](VkCommandBuffer commands) {
            fillWords(commands, from, 0, 4, 7);
            if (releases) {
                handOver(commands, from);
            }
        };
        const auto read = [&](VkCommandBuffer commands) {
            if (acquires) {
                handOver(commands, from);
            }
            copyWords(commands, from, to, 0, 4);
        };
        rig.run(write, copying);
        rig.run(read, drawing);
    };
    const Run run = onProfile("discrete", use, withoutValidation());
    CHECK(run.findings.all.size() == (releases && acquires ? 0U : 1U));
    if (!releases || !acquires) {
        CHECK(run.findings.mention(releases   ? "no barrier acquired it"
                                   : acquires ? "no barrier released it"
                                              : "no ownership transfer"));
    }
}

TEST_CASE("no transfer is needed for a concurrent buffer, for another range, or to overwrite") {
    const auto use = [](Rig& rig) {
        const Mapped shared = mappedBuffer(rig, 4, coherent, std::array{drawing, copying});
        const Mapped exclusive = mappedBuffer(rig, 4, coherent);
        const Mapped to = mappedBuffer(rig, 4, coherent);
        const auto write = [&](VkCommandBuffer commands) {
            fillWords(commands, shared, 0, 4, 7);
            fillWords(commands, exclusive, 0, 2, 7);
        };
        const auto read = [&](VkCommandBuffer commands) {
            copyWords(commands, shared, to, 0, 4);
            copyWords(commands, exclusive, to, 2, 2);
            fillWords(commands, exclusive, 0, 1, 8);
            copyWords(commands, exclusive, to, 0, 1);
        };
        rig.run(write, copying);
        rig.run(read, drawing);
    };
    CHECK(onProfile("discrete", use).clean());
}

TEST_CASE("a simulated queue and swapchain keep private data") {
    const auto use = [](Rig& rig) {
        const VkPrivateDataSlotCreateInfo info{.sType = VK_STRUCTURE_TYPE_PRIVATE_DATA_SLOT_CREATE_INFO};
        VkPrivateDataSlot slot{};
        must(vkCreatePrivateDataSlot(rig.device, &info, nullptr, &slot));
        for (const auto& [type, object] :
             {std::pair{VK_OBJECT_TYPE_QUEUE, reinterpret_cast<std::uint64_t>(rig.queue)},
              std::pair{VK_OBJECT_TYPE_SWAPCHAIN_KHR, reinterpret_cast<std::uint64_t>(rig.chain().handle)}}) {
            must(vkSetPrivateData(rig.device, type, object, slot, type));
            std::uint64_t value = 0;
            vkGetPrivateData(rig.device, type, object, slot, &value);
            CHECK(value == type);
        }
        vkDestroyPrivateDataSlot(rig.device, slot, nullptr);
    };
    CHECK(onProfile("discrete", use).clean());
}

TEST_CASE("late work runs only as far as a wait needs") {
    const auto use = [](Rig& rig) {
        const Mapped from = mappedBuffer(rig, 2, coherent);
        const Mapped to = mappedBuffer(rig, 2, coherent);
        VkSemaphore steps = timeline(rig);
        const std::array fences{rig.fence(), rig.fence()};
        for (std::uint32_t step = 0; step < 2; ++step) {
            from.words[step] = 1;
            must(submitStep(rig.queue, rig.record([&](VkCommandBuffer commands) {
                copyWords(commands, from, to, step, 1);
            }),
                            steps, step, fences[step]));
        }
        // Time enough for a driver to finish, had it been given the work.
        std::this_thread::sleep_for(std::chrono::milliseconds{50});
        from.words[0] = 2;
        must(vkWaitForFences(rig.device, 1, fences.data(), VK_TRUE, UINT64_MAX));
        CHECK(vkGetFenceStatus(rig.device, fences[1]) == VK_NOT_READY);
        from.words[1] = 3;
        while (vkGetFenceStatus(rig.device, fences[1]) == VK_NOT_READY) {
        }
        CHECK(to.words[0] == 2);
        CHECK(to.words[1] == 3);
    };
    CHECK(onProfile("lagging", use).clean());
}

TEST_CASE("where validation's stuck thread is let go, a thread of the program still waits for its fence") {
    const auto use = [](Rig& rig) {
        VkSemaphore steps = timeline(rig);
        VkFence fence = rig.fence();
        must(submitStep(rig.queue, {}, steps, 1, fence));
        auto waiter = std::async(std::launch::async,
                                 [&] { return vkWaitForFences(rig.device, 1, &fence, VK_TRUE, UINT64_MAX); });
        CHECK(waiter.wait_for(std::chrono::milliseconds{500}) == std::future_status::timeout);
        const VkSemaphoreSignalInfo signal{
            .sType = VK_STRUCTURE_TYPE_SEMAPHORE_SIGNAL_INFO, .semaphore = steps, .value = 1};
        must(vkSignalSemaphore(rig.device, &signal));
        CHECK(waiter.get() == VK_SUCCESS);
    };
    CHECK(onProfile("assisted", use).clean());
}

} // namespace
} // namespace steps::test
