// The optional commands and features that `ownership` and `unflushed` follow.
#include "../uses.hpp"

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

TEST_CASE("a draw reads its count") {
    const auto read = [](Rig& rig, VkCommandBuffer commands, VkBuffer data) {
        const auto draw = functionOf<PFN_vkCmdDrawIndirectCount>(rig, "vkCmdDrawIndirectCountKHR");
        drawWith(rig, commands, [&] { draw(commands, zeroedBuffer(rig).buffer, 0, data, 0, 1, 16); });
    };
    checkFlushIsNeeded(read, {"VK_KHR_draw_indirect_count"});
}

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

TEST_CASE("under maintenance9, a buffer needs no transfer") {
    VkPhysicalDeviceMaintenance9FeaturesKHR nine{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_9_FEATURES_KHR,
                                                 nullptr, VK_TRUE};
    const auto use = [](Rig& rig) {
        if (!extensionsOf(rig.gpu).contains("VK_KHR_maintenance9")) {
            skipTest("this driver lacks VK_KHR_maintenance9.");
        }
        passQueryResult(rig, 0);
    };
    const Run run = onProfile("discrete", use, {}, {"VK_KHR_maintenance9", &nine});
    CHECK(run.clean());
}

} // namespace
} // namespace steps::test
