#include "observed.hpp"
#include "pipelines.hpp"
#include "resources.hpp"

#include <algorithm>
#include <bit>
#include <map>

namespace steps::test {
namespace {

constexpr VkPipelineBindPoint graphics = VK_PIPELINE_BIND_POINT_GRAPHICS;
/// The pipeline draws no lines and has no stencil test, so the last two do not matter to it.
constexpr std::array dynamicStates{VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR,
                                   VK_DYNAMIC_STATE_CULL_MODE, VK_DYNAMIC_STATE_LINE_WIDTH,
                                   VK_DYNAMIC_STATE_STENCIL_REFERENCE};

Mapped filledBuffer(Rig& rig, std::uint32_t value) {
    const Mapped made = mappedBuffer(rig, 12, coherent);
    std::ranges::fill(made.words, value);
    return made;
}

class Triangle {
public:
    explicit Triangle(Rig& rig, bool stencil = false)
        : zeros_{filledBuffer(rig, 0).buffer},
          scale_{rig, filledBuffer(rig, std::bit_cast<std::uint32_t>(1.0F)).buffer},
          pipeline_{cornerPipeline(rig, scale_.layout, dynamicStates, stencil)} {}

    [[nodiscard]] VkPipelineLayout layout() const { return scale_.layout; }

    /// Each piece goes by the words that a finding has for it.
    void setAllBut(VkCommandBuffer commands, const std::string& leftOut = {}) const {
        const VkDeviceSize start = 0;
        const std::map<std::string, std::function<void()>> pieces{
            {"a pipeline", [&] { vkCmdBindPipeline(commands, graphics, pipeline_); }},
            {"descriptor set 0",
             [&] {
                 vkCmdBindDescriptorSets(commands, graphics, scale_.layout, 0, 1, &scale_.set, 0, nullptr);
             }},
            {"the vertex buffer of binding 0",
             [&] { vkCmdBindVertexBuffers(commands, 0, 1, &zeros_, &start); }},
            {"the vertex buffer of binding 1",
             [&] { vkCmdBindVertexBuffers(commands, 1, 1, &zeros_, &start); }},
            {"an index buffer", [&] { vkCmdBindIndexBuffer(commands, zeros_, 0, VK_INDEX_TYPE_UINT32); }},
            {"VK_DYNAMIC_STATE_VIEWPORT", [&] { vkCmdSetViewport(commands, 0, 1, &wholeViewport); }},
            {"VK_DYNAMIC_STATE_SCISSOR", [&] { vkCmdSetScissor(commands, 0, 1, &wholeArea); }},
            {"VK_DYNAMIC_STATE_CULL_MODE", [&] { vkCmdSetCullMode(commands, VK_CULL_MODE_NONE); }},
            {"VK_DYNAMIC_STATE_LINE_WIDTH", [&] { vkCmdSetLineWidth(commands, 1); }},
            {"VK_DYNAMIC_STATE_STENCIL_REFERENCE",
             [&] { vkCmdSetStencilReference(commands, VK_STENCIL_FACE_FRONT_AND_BACK, 0); }},
        };
        for (const auto& [name, set] : pieces) {
            if (name != leftOut) {
                set();
            }
        }
    }

private:
    VkBuffer zeros_;
    StorageSet scale_;
    VkPipeline pipeline_;
};

void drawIndexed(VkCommandBuffer commands) {
    beginRendering(commands);
    vkCmdDrawIndexed(commands, 3, 1, 0, 0, 0);
    vkCmdEndRendering(commands);
}

void executeNothing(Rig& rig, VkCommandBuffer commands) {
    VkCommandBuffer inner = rig.recordSecondary([](VkCommandBuffer) {});
    vkCmdExecuteCommands(commands, 1, &inner);
}

Run drawAfterSecondary(const std::string& leftOut) {
    return onProfile("lagging", [&](Rig& rig) {
        const Triangle triangle{rig};
        rig.record([&](VkCommandBuffer commands) {
            triangle.setAllBut(commands);
            executeNothing(rig, commands);
            triangle.setAllBut(commands, leftOut);
            drawIndexed(commands);
        });
    });
}

TEST_CASE("after secondary command buffers, a draw needs all its state again") {
    const std::string piece =
        GENERATE("a pipeline", "descriptor set 0", "the vertex buffer of binding 0", "an index buffer",
                 "VK_DYNAMIC_STATE_VIEWPORT", "VK_DYNAMIC_STATE_CULL_MODE");
    CHECK(drawAfterSecondary(piece).findings.mention("A draw uses " + piece +
                                                     ", which was set before vkCmdExecuteCommands"));
}

TEST_CASE("state that a draw does not use may stay undefined") {
    const std::string piece = GENERATE("nothing", "the vertex buffer of binding 1",
                                       "VK_DYNAMIC_STATE_LINE_WIDTH", "VK_DYNAMIC_STATE_STENCIL_REFERENCE");
    CHECK(drawAfterSecondary(piece).clean());
}

TEST_CASE("after secondary command buffers, a dispatch needs its sets again") {
    const bool bindsSet = GENERATE(true, false);
    const Run run = onProfile("lagging", [&](Rig& rig) {
        const Writer writer{rig, rig.buffer(4)};
        rig.record([&](VkCommandBuffer commands) {
            writer.bind(commands);
            executeNothing(rig, commands);
            vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, writer.pipeline);
            if (bindsSet) {
                writer.bind(commands);
            }
            vkCmdDispatch(commands, 1, 1, 1);
        });
    });
    CHECK((bindsSet ? run.clean() : run.findings.mention("A dispatch uses descriptor set 0")));
}

TEST_CASE("a pipeline with a static scissor makes the dynamic one undefined") {
    const bool setsAgain = GENERATE(true, false);
    const Run run = onProfile("lagging", [&](Rig& rig) {
        const Triangle triangle{rig};
        rig.record([&](VkCommandBuffer commands) {
            triangle.setAllBut(commands);
            vkCmdBindPipeline(commands, graphics, cornerPipeline(rig, triangle.layout(), {}));
            triangle.setAllBut(commands, setsAgain ? "" : "VK_DYNAMIC_STATE_SCISSOR");
            drawIndexed(commands);
        });
    });
    CHECK(
        (setsAgain ? run.clean() : run.findings.mention("SCISSOR, which was set before binding a pipeline")));
}

TEST_CASE("a stencil face that was left out has another value") {
    const VkStencilFaceFlags faces = GENERATE(VK_STENCIL_FACE_FRONT_BIT, VK_STENCIL_FACE_BACK_BIT);
    const auto use = [&](Rig& rig) {
        const Triangle triangle{rig, /*stencil=*/true};
        const Mapped out = mappedBuffer(rig, 4, coherent);
        VkImage image =
            unboundImage(rig, stencilFormat,
                         VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT);
        must(vkBindImageMemory(rig.device, image, rig.memory(requirementsOf(rig, image)), 0));
        const VkImageViewCreateInfo view{
            .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
            .image = image,
            .viewType = VK_IMAGE_VIEW_TYPE_2D,
            .format = stencilFormat,
            .subresourceRange = {VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT, 0, 1, 0, 1}};
        rig.run([&](VkCommandBuffer commands) {
            triangle.setAllBut(commands, "VK_DYNAMIC_STATE_STENCIL_REFERENCE");
            vkCmdSetStencilReference(commands, faces, 0);
            beginRendering(commands, make<VkImageView>(rig, view, vkCreateImageView, vkDestroyImageView));
            vkCmdDraw(commands, 3, 1, 0, 0);
            vkCmdEndRendering(commands);
            fullBarrier(commands);
            const VkBufferImageCopy region{.imageSubresource = {VK_IMAGE_ASPECT_STENCIL_BIT, 0, 0, 1},
                                           .imageExtent = {4, 4, 1}};
            vkCmdCopyImageToBuffer(commands, image, VK_IMAGE_LAYOUT_GENERAL, out.buffer, 1, &region);
            hostBarrier(commands);
        });
        CHECK(out.words[0] == (faces == VK_STENCIL_FACE_BACK_BIT ? 0 : UINT32_MAX));
    };
    onProfile("lagging", use, withoutValidation());
}

} // namespace
} // namespace steps::test
