// Silence from validation means something only if the layer in use can see a hazard. These plant one of each
// kind.
#include "observed.hpp"
#include "pipelines.hpp"

using namespace steps::test;

namespace {

/// Goes where the hazard's barrier belongs.
using Barrier = std::function<void(VkCommandBuffer)>;

void checkSeen(const std::function<void(Rig&, const Barrier&)>& work) {
    if (validationFolder().empty()) {
        skipTest("no validation layer is installed.");
    }
    INFO("Tests need a current validation layer. On Debian 12, install chromium-common and configure again.");
    CHECK(observe([&](Rig& rig) {
              work(rig, [](VkCommandBuffer) {});
          }).findings.mention("SYNC-HAZARD-READ-AFTER-WRITE"));
    CHECK(observe([&](Rig& rig) { work(rig, fullBarrier); }).findings.silent());
}

void read(Rig& rig, VkCommandBuffer commands, VkBuffer buffer) {
    const VkBufferCopy region{.size = 4};
    vkCmdCopyBuffer(commands, buffer, rig.buffer(4), 1, &region);
}

/// Clears a new 1x1 image by rendering to it.
VkImage render(Rig& rig, VkCommandBuffer commands) {
    const VkImageCreateInfo imageInfo{.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                      .imageType = VK_IMAGE_TYPE_2D,
                                      .format = VK_FORMAT_R8G8B8A8_UNORM,
                                      .extent = {1, 1, 1},
                                      .mipLevels = 1,
                                      .arrayLayers = 1,
                                      .samples = VK_SAMPLE_COUNT_1_BIT,
                                      .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT |
                                               VK_IMAGE_USAGE_TRANSFER_SRC_BIT};
    const auto image = make<VkImage>(rig, imageInfo, vkCreateImage, vkDestroyImage);
    VkMemoryRequirements requirements{};
    vkGetImageMemoryRequirements(rig.device, image, &requirements);
    must(vkBindImageMemory(rig.device, image, rig.memory(requirements), 0));
    const VkImageViewCreateInfo viewInfo{.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                         .image = image,
                                         .viewType = VK_IMAGE_VIEW_TYPE_2D,
                                         .format = imageInfo.format,
                                         .subresourceRange = wholeImage};
    const VkRenderingAttachmentInfo attachment{
        .sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
        .imageView = make<VkImageView>(rig, viewInfo, vkCreateImageView, vkDestroyImageView),
        .imageLayout = VK_IMAGE_LAYOUT_GENERAL,
        .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
        .storeOp = VK_ATTACHMENT_STORE_OP_STORE};
    const VkRenderingInfo rendering{.sType = VK_STRUCTURE_TYPE_RENDERING_INFO,
                                    .renderArea = {.extent = {1, 1}},
                                    .layerCount = 1,
                                    .colorAttachmentCount = 1,
                                    .pColorAttachments = &attachment};
    transition(commands, image, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL);
    vkCmdBeginRendering(commands, &rendering);
    vkCmdEndRendering(commands);
    return image;
}

} // namespace

TEST_CASE("validation sees a hazard within one command buffer") {
    checkSeen([](Rig& rig, const Barrier& barrier) {
        VkBuffer buffer = rig.buffer(4);
        rig.submit(rig.record([&](VkCommandBuffer commands) {
            vkCmdFillBuffer(commands, buffer, 0, 4, 1);
            barrier(commands);
            read(rig, commands, buffer);
        }));
    });
}

TEST_CASE("validation sees a hazard across two submissions") {
    checkSeen([](Rig& rig, const Barrier& barrier) {
        VkBuffer buffer = rig.buffer(4);
        rig.submit(rig.record([&](VkCommandBuffer commands) { vkCmdFillBuffer(commands, buffer, 0, 4, 1); }));
        rig.submit(rig.record([&](VkCommandBuffer commands) {
            barrier(commands);
            read(rig, commands, buffer);
        }));
    });
}

TEST_CASE("validation sees a hazard between a dynamic-rendering attachment and a copy") {
    checkSeen([](Rig& rig, const Barrier& barrier) {
        rig.submit(rig.record([&](VkCommandBuffer commands) {
            VkImage image = render(rig, commands);
            barrier(commands);
            const VkBufferImageCopy region{.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                                           .imageExtent = {1, 1, 1}};
            vkCmdCopyImageToBuffer(commands, image, VK_IMAGE_LAYOUT_GENERAL, rig.buffer(4), 1, &region);
        }));
    });
}

TEST_CASE("validation sees a hazard between a shader's storage write and a read") {
    checkSeen([](Rig& rig, const Barrier& barrier) {
        VkBuffer buffer = rig.buffer(4);
        rig.submit(rig.record([&](VkCommandBuffer commands) {
            Writer{rig, buffer}.bind(commands);
            vkCmdDispatch(commands, 1, 1, 1);
            barrier(commands);
            read(rig, commands, buffer);
        }));
    });
}

TEST_CASE("validation sits above the simulator, and so checks the swapchain") {
    const Run run = observe([](Rig& rig) {
        VkSwapchainCreateInfoKHR info = rig.chainInfo();
        info.minImageCount = 1;
        rig.chain(info);
    });
    CHECK(run.findings.mention("minImageCount"));
}

TEST_CASE("findings are heard up to the instance's destruction") {
    const Run run = observe([](Rig& rig) { rig.surface = VK_NULL_HANDLE; });
    REQUIRE(run.findings.mention("vkDestroyInstance"));
    CHECK(run.findings.all[0].id == "VUID-vkDestroyInstance-instance-00629");
}
