// Both forms of a call have to read the same, in a trace that the simulator has written.
#include "observed.hpp"
#include "support/barriers.hpp"

namespace steps::test {
namespace {

TEST_CASE("the older barrier and submission, and the newer copy and binding, read as the taught forms") {
    const Run run = observe([](Rig& rig) {
        const VkBufferCreateInfo info{.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                                      .size = 64,
                                      .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT |
                                               VK_BUFFER_USAGE_TRANSFER_DST_BIT};
        VkBuffer buffer{};
        must(vkCreateBuffer(rig.device, &info, nullptr, &buffer));
        const VkBufferMemoryRequirementsInfo2 question{
            .sType = VK_STRUCTURE_TYPE_BUFFER_MEMORY_REQUIREMENTS_INFO_2, .buffer = buffer};
        VkMemoryRequirements2 needs{.sType = VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2};
        vkGetBufferMemoryRequirements2(rig.device, &question, &needs);
        const VkBindBufferMemoryInfo binding{.sType = VK_STRUCTURE_TYPE_BIND_BUFFER_MEMORY_INFO,
                                             .buffer = buffer,
                                             .memory = rig.memory(needs.memoryRequirements)};
        must(vkBindBufferMemory2(rig.device, 1, &binding));
        rig.atEnd([&rig, buffer] { vkDestroyBuffer(rig.device, buffer, nullptr); });

        VkCommandBuffer commands = rig.record([&](VkCommandBuffer recording) {
            const VkBufferCopy2 region{.sType = VK_STRUCTURE_TYPE_BUFFER_COPY_2, .dstOffset = 32, .size = 8};
            const VkCopyBufferInfo2 copy{.sType = VK_STRUCTURE_TYPE_COPY_BUFFER_INFO_2,
                                         .srcBuffer = buffer,
                                         .dstBuffer = buffer,
                                         .regionCount = 1,
                                         .pRegions = &region};
            vkCmdCopyBuffer2(recording, &copy);
            const VkMemoryBarrier toHost{.sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER,
                                         .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
                                         .dstAccessMask = VK_ACCESS_HOST_READ_BIT};
            vkCmdPipelineBarrier(recording, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_HOST_BIT, 0, 1,
                                 &toHost, 0, nullptr, 0, nullptr);
            vkCmdPipelineBarrier(recording, VK_PIPELINE_STAGE_TRANSFER_BIT,
                                 VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT, 0, 0, nullptr, 0, nullptr, 0, nullptr);
        });
        VkSemaphore done = rig.semaphore();
        const VkSubmitInfo submit{.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                                  .commandBufferCount = 1,
                                  .pCommandBuffers = &commands,
                                  .signalSemaphoreCount = 1,
                                  .pSignalSemaphores = &done};
        must(vkQueueSubmit(rig.queue, 1, &submit, VK_NULL_HANDLE));
        must(vkQueueWaitIdle(rig.queue));
    });
    REQUIRE(run.clean());
    CHECK(run.trace.count("vkCmdCopyBuffer2") == 1);
    const Trace trace = run.trace.inTaughtForm();
    const Call copy = trace.first("vkCmdCopyBuffer");
    CHECK(copy["regions"][0]["dstOffset"] == 32);
    const Trace ofBuffer = trace.with("buffer", copy["dstBuffer"]);
    CHECK(ofBuffer.first("vkBindBufferMemory")["memoryOffset"] == 0);
    CHECK(ofBuffer.last("vkGetBufferMemoryRequirements")["memoryRequirements"]["size"].integer() >= 64);

    Hazard hazard{.resource = copy["dstBuffer"],
                  .first = copyWrite,
                  .second = {VK_PIPELINE_STAGE_2_HOST_BIT, VK_ACCESS_2_HOST_READ_BIT}};
    CHECK(isPrevented(trace.after(copy), hazard));
    hazard.second = {VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT, VK_ACCESS_2_SHADER_STORAGE_WRITE_BIT};
    CHECK_FALSE(isPrevented(trace.after(copy), hazard));
    hazard.first.access = VK_ACCESS_2_TRANSFER_READ_BIT;
    CHECK(isPrevented(trace.after(copy), hazard));

    const Value batch = trace.last("vkQueueSubmit2")["submits"][0];
    CHECK(batch["commandBufferInfos"][0]["commandBuffer"] == copy["commandBuffer"]);
    CHECK(comesAfter("the signal", batch["signalSemaphoreInfos"][0]["stageMask"],
                     VK_PIPELINE_STAGE_2_COPY_BIT));
}

} // namespace
} // namespace steps::test
