#include "observed.hpp"
#include "resources.hpp"

namespace steps::test {
namespace {

constexpr std::uint32_t magenta = 0xFFFF00FF;
constexpr std::uint32_t green = 0xFF00FF00;
constexpr VkFormat rgba = VK_FORMAT_R8G8B8A8_UNORM;
constexpr VkImageLayout general = VK_IMAGE_LAYOUT_GENERAL;

/// Clears an image to green, lets `change` record what it likes, and returns a pixel.
std::uint32_t pixelAfter(const std::function<void(Rig&, VkCommandBuffer, VkImage, VkImageView)>& change) {
    std::uint32_t pixel = 0;
    const auto use = [&](Rig& rig) {
        VkImage image = unboundImage(rig, rgba,
                                     VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT |
                                         VK_IMAGE_USAGE_TRANSFER_DST_BIT);
        must(vkBindImageMemory(rig.device, image, rig.memory(requirementsOf(rig, image)), 0));
        const VkImageViewCreateInfo viewInfo{.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                             .image = image,
                                             .viewType = VK_IMAGE_VIEW_TYPE_2D,
                                             .format = rgba,
                                             .subresourceRange = wholeImage};
        VkImageView view{};
        must(vkCreateImageView(rig.device, &viewInfo, nullptr, &view));
        rig.atEnd([&rig, view] { vkDestroyImageView(rig.device, view, nullptr); });
        const Mapped result = mappedBuffer(rig, 16, coherent);
        rig.run([&](VkCommandBuffer commands) {
            transition(commands, image, VK_IMAGE_LAYOUT_UNDEFINED, general);
            const VkClearColorValue color{.float32 = {0, 1, 0, 1}};
            vkCmdClearColorImage(commands, image, general, &color, 1, &wholeImage);
            fullBarrier(commands);
            change(rig, commands, image, view);
            fullBarrier(commands);
            const VkBufferImageCopy region{.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                                           .imageExtent = {4, 4, 1}};
            vkCmdCopyImageToBuffer(commands, image, general, result.buffer, 1, &region);
        });
        pixel = result.words[5];
    };
    CHECK(onProfile("lagging", use).clean());
    return pixel;
}

void emptyRenderPass(Rig& rig, VkCommandBuffer commands, VkImageView view, VkAttachmentLoadOp load,
                     VkAttachmentStoreOp store) {
    const VkAttachmentDescription attachment{.format = rgba,
                                             .samples = VK_SAMPLE_COUNT_1_BIT,
                                             .loadOp = load,
                                             .storeOp = store,
                                             .initialLayout = general,
                                             .finalLayout = general};
    const VkAttachmentReference reference{0, general};
    const VkSubpassDescription subpass{.colorAttachmentCount = 1, .pColorAttachments = &reference};
    const VkRenderPassCreateInfo passInfo{.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                                          .attachmentCount = 1,
                                          .pAttachments = &attachment,
                                          .subpassCount = 1,
                                          .pSubpasses = &subpass};
    VkRenderPassBeginInfo begin{.sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                .renderArea = {{}, {4, 4}}};
    must(vkCreateRenderPass(rig.device, &passInfo, nullptr, &begin.renderPass));
    const VkFramebufferCreateInfo framebufferInfo{.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                                  .renderPass = begin.renderPass,
                                                  .attachmentCount = 1,
                                                  .pAttachments = &view,
                                                  .width = 4,
                                                  .height = 4,
                                                  .layers = 1};
    must(vkCreateFramebuffer(rig.device, &framebufferInfo, nullptr, &begin.framebuffer));
    rig.atEnd([&rig, begin] {
        vkDestroyFramebuffer(rig.device, begin.framebuffer, nullptr);
        vkDestroyRenderPass(rig.device, begin.renderPass, nullptr);
    });
    vkCmdBeginRenderPass(commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
    vkCmdEndRenderPass(commands);
}

void emptyRendering(Rig&, VkCommandBuffer commands, VkImageView view, VkAttachmentLoadOp load,
                    VkAttachmentStoreOp store) {
    const VkRenderingAttachmentInfo attachment{.sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
                                               .imageView = view,
                                               .imageLayout = general,
                                               .loadOp = load,
                                               .storeOp = store};
    const VkRenderingInfo info{.sType = VK_STRUCTURE_TYPE_RENDERING_INFO,
                               .renderArea = {{}, {4, 4}},
                               .layerCount = 1,
                               .colorAttachmentCount = 1,
                               .pColorAttachments = &attachment};
    vkCmdBeginRendering(commands, &info);
    vkCmdEndRendering(commands);
}

TEST_CASE("new memory is poisoned") {
    CHECK(onProfile("lagging", [](Rig& rig) {
              CHECK(mappedBuffer(rig, 1000, coherent).words.back() == magenta);
          }).clean());
}

TEST_CASE("a transition from the undefined layout poisons an image, and any other keeps it") {
    const VkImageLayout from = GENERATE(VK_IMAGE_LAYOUT_UNDEFINED, general);
    const auto change = [&](Rig&, VkCommandBuffer commands, VkImage image, VkImageView) {
        transition(commands, image, from, general);
    };
    CHECK(pixelAfter(change) == (from == general ? green : magenta));
}

TEST_CASE("an attachment is poisoned unless it is both loaded and stored") {
    const auto pass = GENERATE(false, true) ? emptyRenderPass : emptyRendering;
    const VkAttachmentLoadOp load = GENERATE(VK_ATTACHMENT_LOAD_OP_LOAD, VK_ATTACHMENT_LOAD_OP_DONT_CARE);
    const VkAttachmentStoreOp store =
        GENERATE(VK_ATTACHMENT_STORE_OP_STORE, VK_ATTACHMENT_STORE_OP_DONT_CARE);
    const auto change = [&](Rig& rig, VkCommandBuffer commands, VkImage, VkImageView view) {
        pass(rig, commands, view, load, store);
    };
    CHECK(pixelAfter(change) ==
          (load == VK_ATTACHMENT_LOAD_OP_LOAD && store == VK_ATTACHMENT_STORE_OP_STORE ? green : magenta));
}

} // namespace
} // namespace steps::test
