// The commands and the forms of submission that `ownership` and `unflushed` follow.
#include "uses.hpp"

namespace steps::test {
namespace {

TEST_CASE("a dispatch with a base reads its sets") {
    checkFlushIsNeeded([](Rig& rig, VkCommandBuffer commands, VkBuffer data) {
        Writer{rig, data}.bind(commands);
        vkCmdDispatchBase(commands, 0, 0, 0, 1, 1, 1);
    });
}

void submitAfter(Rig& rig, VkCommandBuffer commands, VkSemaphore semaphore) {
    const VkSemaphoreSubmitInfo wait{.sType = VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO,
                                     .semaphore = semaphore,
                                     .value = 1,
                                     .stageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT};
    const VkCommandBufferSubmitInfo buffer{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_SUBMIT_INFO,
                                           .commandBuffer = commands};
    const VkSubmitInfo2 info{.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO_2,
                             .waitSemaphoreInfoCount = 1,
                             .pWaitSemaphoreInfos = &wait,
                             .commandBufferInfoCount = 1,
                             .pCommandBufferInfos = &buffer};
    must(vkQueueSubmit2(rig.queue, 1, &info, VK_NULL_HANDLE));
}

TEST_CASE("a flush is due once the waits are met, whatever value a binary semaphore is given") {
    const bool isTimeline = GENERATE(false, true);
    const bool flushes = GENERATE(true, false);
    const auto use = [&](Rig& rig) {
        const Mapped from = mappedBuffer(rig, 64, mappable);
        const Mapped to = mappedBuffer(rig, 64, coherent);
        VkCommandBuffer copy =
            rig.record([&](VkCommandBuffer commands) { copyWords(commands, from, to, 0, 1); });
        VkSemaphore semaphore = isTimeline ? timeline(rig) : rig.semaphore();
        from.words[0] = 7;
        if (isTimeline) {
            submitAfter(rig, copy, semaphore);
        }
        if (flushes) {
            flushWords(rig, from, 0, 64);
        }
        if (isTimeline) {
            const VkSemaphoreSignalInfo start{VK_STRUCTURE_TYPE_SEMAPHORE_SIGNAL_INFO, nullptr, semaphore, 1};
            must(vkSignalSemaphore(rig.device, &start));
        } else {
            rig.submit(rig.record(fullBarrier), {}, semaphore);
            submitAfter(rig, copy, semaphore);
        }
    };
    CHECK(idsOf(onProfile("mobile", use)) == (flushes ? "" : "SIMULATOR-unflushed "));
}

TEST_CASE("copied query results belong to their family") {
    CHECK(onProfile("discrete", [](Rig& rig) { passQueryResult(rig, 1); }).clean());
    CHECK(idsOf(onProfile("discrete", [](Rig& rig) { passQueryResult(rig, 0); })) == "SIMULATOR-ownership ");
}

TEST_CASE("a submission that is held keeps its pNext chain") {
    // Validation objects to the second mask, if it gets to see it.
    const std::uint32_t mask = GENERATE(1U, 2U);
    const auto use = [&](Rig& rig) {
        VkCommandBuffer commands = rig.record(fullBarrier);
        std::vector masks{mask};
        const VkDeviceGroupSubmitInfo group{.sType = VK_STRUCTURE_TYPE_DEVICE_GROUP_SUBMIT_INFO,
                                            .commandBufferCount = 1,
                                            .pCommandBufferDeviceMasks = masks.data()};
        const VkSubmitInfo info{.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                                .pNext = &group,
                                .commandBufferCount = 1,
                                .pCommandBuffers = &commands};
        must(vkQueueSubmit(rig.queue, 1, &info, VK_NULL_HANDLE));
        masks[0] = 3 - mask;
    };
    const Run run = onProfile("lagging", use, withValidationBelow());
    CHECK((mask == 1 ? run.clean() : run.findings.mention("pCommandBufferDeviceMasks")));
}

// Mesa 22 crashes otherwise, but too seldom for a test.
TEST_CASE("the driver is idle by the time that it hears of a semaphore's destruction") {
    const auto use = [](Rig& rig) {
        const Mapped large = mappedBuffer(rig, 1 << 22, coherent);
        VkCommandBuffer slow = rig.record([&](VkCommandBuffer commands) {
            for (std::uint32_t value = 0; value < 8; ++value) {
                fillWords(commands, large, 0, large.words.size(), value);
            }
        });
        const VkSemaphoreCreateInfo info{.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
        VkSemaphore semaphore{};
        must(vkCreateSemaphore(rig.device, &info, nullptr, &semaphore));
        const VkSubmitInfo submit{
            .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &slow};
        VkFence fence = rig.fence();
        must(vkQueueSubmit(rig.queue, 1, &submit, fence));
        vkDestroySemaphore(rig.device, semaphore, nullptr);
        CHECK(vkGetFenceStatus(rig.device, fence) == VK_SUCCESS);
    };
    CHECK(onProfile("wayland", use).clean());
}

} // namespace
} // namespace steps::test
