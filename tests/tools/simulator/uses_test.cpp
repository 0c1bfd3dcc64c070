// The commands and the forms of submission that `ownership` and `unflushed` follow.
#include "observed.hpp"
#include "pipelines.hpp"
#include "resources.hpp"

#include <algorithm>
#include <map>

namespace steps::test {
namespace {

template <typename Function>
Function functionOf(const Rig& rig, const char* name) {
    const PFN_vkVoidFunction found = vkGetDeviceProcAddr(rig.device, name);
    if (found == nullptr) {
        skipTest(std::string{"this driver lacks "} + name + '.');
    }
    return reinterpret_cast<Function>(found);
}

Mapped zeroedBuffer(Rig& rig) {
    const Mapped made = mappedBuffer(rig, 64, coherent);
    std::ranges::fill(made.words, 0);
    return made;
}

void drawWith(Rig& rig, VkCommandBuffer commands, const std::function<void()>& draw) {
    VkBuffer zeros = zeroedBuffer(rig).buffer;
    const StorageSet scale{rig, zeros};
    const VkDeviceSize start = 0;
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, cornerPipeline(rig, scale.layout, {}));
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, scale.layout, 0, 1, &scale.set, 0,
                            nullptr);
    vkCmdBindVertexBuffers(commands, 0, 1, &zeros, &start);
    beginRendering(commands);
    draw();
    vkCmdEndRendering(commands);
}

/// With these commands, the GPU reads a buffer.
void checkFlushIsNeeded(const std::function<void(Rig&, VkCommandBuffer, VkBuffer)>& read,
                        const Extras& extras = {}) {
    for (const bool flushes : {true, false}) {
        const auto use = [&](Rig& rig) {
            const Mapped data = mappedBuffer(rig, 64, mappable);
            std::ranges::fill(data.words, 0);
            if (flushes) {
                flushWords(rig, data, 0, 64);
            }
            rig.run([&](VkCommandBuffer commands) { read(rig, commands, data.buffer); });
        };
        CHECK(idsOf(onProfile("mobile", use, {}, extras)) == (flushes ? "" : "SIMULATOR-unflushed "));
    }
}

TEST_CASE("a dispatch with a base reads its sets") {
    checkFlushIsNeeded([](Rig& rig, VkCommandBuffer commands, VkBuffer data) {
        Writer{rig, data}.bind(commands);
        vkCmdDispatchBase(commands, 0, 0, 0, 1, 1, 1);
    });
}

TEST_CASE("a draw reads its count") {
    const auto read = [](Rig& rig, VkCommandBuffer commands, VkBuffer data) {
        const auto draw = functionOf<PFN_vkCmdDrawIndirectCount>(rig, "vkCmdDrawIndirectCountKHR");
        drawWith(rig, commands, [&] { draw(commands, zeroedBuffer(rig).buffer, 0, data, 0, 1, 16); });
    };
    checkFlushIsNeeded(read, {"VK_KHR_draw_indirect_count"});
}

#ifdef VK_KHR_maintenance6
TEST_CASE("sets and indices that are bound in the second form are read") {
    VkPhysicalDeviceMaintenance6FeaturesKHR six{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_6_FEATURES_KHR,
                                                nullptr, VK_TRUE};
    const auto readSet = [](Rig& rig, VkCommandBuffer commands, VkBuffer data) {
        const Writer writer{rig, data};
        const VkBindDescriptorSetsInfoKHR info{.sType = VK_STRUCTURE_TYPE_BIND_DESCRIPTOR_SETS_INFO_KHR,
                                               .stageFlags = VK_SHADER_STAGE_COMPUTE_BIT,
                                               .layout = writer.layout,
                                               .descriptorSetCount = 1,
                                               .pDescriptorSets = &writer.set};
        functionOf<PFN_vkCmdBindDescriptorSets2KHR>(rig, "vkCmdBindDescriptorSets2KHR")(commands, &info);
        vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, writer.pipeline);
        vkCmdDispatch(commands, 1, 1, 1);
    };
    checkFlushIsNeeded(readSet, {"VK_KHR_maintenance6", &six});

    VkPhysicalDeviceMaintenance5FeaturesKHR five{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_5_FEATURES_KHR,
                                                 nullptr, VK_TRUE};
    const auto readIndices = [](Rig& rig, VkCommandBuffer commands, VkBuffer data) {
        functionOf<PFN_vkCmdBindIndexBuffer2KHR>(rig, "vkCmdBindIndexBuffer2KHR")(commands, data, 0, 12,
                                                                                  VK_INDEX_TYPE_UINT32);
        drawWith(rig, commands, [&] { vkCmdDrawIndexed(commands, 0, 1, 0, 0, 0); });
    };
    checkFlushIsNeeded(readIndices, {"VK_KHR_maintenance5", &five});
}
#endif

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

/// Copies a query's result on the family for compute, and reads it on `reader`.
void passQueryResult(Rig& rig, std::uint32_t reader) {
    const VkQueryPoolCreateInfo info{.sType = VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO,
                                     .queryType = VK_QUERY_TYPE_TIMESTAMP,
                                     .queryCount = 1};
    const auto pool = make<VkQueryPool>(rig, info, vkCreateQueryPool, vkDestroyQueryPool);
    const Mapped from = mappedBuffer(rig, 1, coherent);
    const Mapped to = mappedBuffer(rig, 1, coherent);
    const auto write = [&](VkCommandBuffer commands) {
        vkCmdResetQueryPool(commands, pool, 0, 1);
        vkCmdWriteTimestamp(commands, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, pool, 0);
        vkCmdCopyQueryPoolResults(commands, pool, 0, 1, from.buffer, 0, 4, VK_QUERY_RESULT_WAIT_BIT);
    };
    rig.run(write, 1);
    rig.run([&](VkCommandBuffer commands) { copyWords(commands, from, to, 0, 1); }, reader);
}

TEST_CASE("copied query results belong to their family") {
    CHECK(onProfile("discrete", [](Rig& rig) { passQueryResult(rig, 1); }).clean());
    CHECK(idsOf(onProfile("discrete", [](Rig& rig) { passQueryResult(rig, 0); })) == "SIMULATOR-ownership ");
}

#ifdef VK_KHR_maintenance9
TEST_CASE("under maintenance9, a buffer needs no transfer") {
    VkPhysicalDeviceMaintenance9FeaturesKHR nine{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_9_FEATURES_KHR,
                                                 nullptr, VK_TRUE};
    const auto use = [](Rig& rig) {
        if (!extensionsOf(rig.gpu).contains("VK_KHR_maintenance9")) {
            skipTest("this driver lacks VK_KHR_maintenance9.");
        }
        passQueryResult(rig, 0);
    };
    CHECK(onProfile("discrete", use, {}, {"VK_KHR_maintenance9", &nine}).clean());
}
#endif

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
