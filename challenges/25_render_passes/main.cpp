#include "07_commands/clear.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "17_uniform_buffers/solids.hpp"
#include "18_depth_stencil/depth.hpp"
#include "19_textures/texture.hpp"
#include "challenge/smooth_pass.hpp"
#include "common/program.hpp"
#include "shaders/fullscreen.vert.h"
#include "shaders/lit.frag.h"
#include "shaders/scan_lines.frag.h"

#include <array>
#include <cmath>
#include <map>

using namespace steps;

namespace {

constexpr int boxCount = 8;
constexpr std::array inputBindings{fragmentBinding(0, vk::DescriptorType::eInputAttachment)};

/// The pass's own three images, and a framebuffer for each image of one swapchain.
class Targets {
public:
    /// It points `input` at the resolved image.
    Targets(const Gpu& gpu, vk::Format depthFormat, vk::Extent2D extent, vk::DescriptorSet input)
        : gpu_{gpu} {
        using enum vk::ImageUsageFlagBits;
        const auto add = [&](vk::Format format, vk::ImageUsageFlags usage, vk::SampleCountFlagBits samples) {
            constexpr MemoryNeeds lazy{.required = vk::MemoryPropertyFlagBits::eDeviceLocal,
                                       .preferred = vk::MemoryPropertyFlagBits::eLazilyAllocated};
            images_.push_back(createAttachment(gpu, {.format = format,
                                                     .extent = extent,
                                                     .usage = usage | eTransientAttachment,
                                                     .samples = samples,
                                                     .optimalMemory = lazy}));
        };
        add(sceneFormat, eColorAttachment, sceneSamples);
        add(depthFormat, eDepthStencilAttachment, sceneSamples);
        add(sceneFormat, eColorAttachment | eInputAttachment, vk::SampleCountFlagBits::e1);

        const vk::DescriptorImageInfo resolved{.imageView = *images_[resolvedAttachment].view,
                                               .imageLayout = vk::ImageLayout::eShaderReadOnlyOptimal};
        vk::WriteDescriptorSet write{.dstSet = input, .descriptorType = vk::DescriptorType::eInputAttachment};
        gpu.device.updateDescriptorSets(write.setImageInfo(resolved), {});
    }

    vk::Framebuffer framebufferFor(vk::RenderPass pass, const Frame& frame) {
        const std::array views{*images_[0].view, *images_[1].view, *images_[2].view, frame.view};
        vk::FramebufferCreateInfo info{
            .renderPass = pass, .width = frame.extent.width, .height = frame.extent.height, .layers = 1};
        info.setAttachments(views);
        return *framebuffers_.try_emplace(static_cast<VkImageView>(frame.view), gpu_.device, info)
                    .first->second;
    }

private:
    const Gpu& gpu_;
    std::vector<Attachment> images_;
    std::map<VkImageView, vk::raii::Framebuffer> framebuffers_;
};

void drawBoxes(const Frame& frame, SolidRenderer& renderer, const Mesh& box) {
    for (int index = 0; index < boxCount; ++index) {
        const double share = index / double{boxCount};
        const auto angle =
            static_cast<float>(glm::two_pi<double>() * std::fmod(share + frame.seconds / 20, 1));
        const glm::mat4 placed =
            placeAt({1.6f * std::cos(angle), 0, 1.6f * std::sin(angle)}, glm::vec3{0.7f});
        renderer.draw(frame, box, {glm::rotate(placed, 2 * angle, {1, 1, 0}), toVec4(rainbow(share))});
    }
}

void run(const Options& options, Findings& findings) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = options.frames}};

    const vk::Format depthFormat = chooseDepthFormat(gpu);
    const vk::raii::RenderPass pass = createSmoothPass(gpu, depthFormat, loop.format());
    SetAllocator sets{gpu, inputBindings};
    const vk::DescriptorSet input = sets.allocate();
    const Mesh box = uploadCube(gpu);
    SolidRenderer renderer{gpu, loop.framesInFlight(), boxCount, {sets.layout()}};

    GraphicsPipelineBuilder forScene = solidPipeline(shaders::litFrag, sceneFormat);
    forScene.multisample.rasterizationSamples = sceneSamples;
    forScene.depthStencil = nearestWins;
    forScene.renderPass = *pass;
    forScene.subpass = sceneSubpass;
    const vk::raii::Pipeline scene = forScene.build(gpu, renderer.layout());
    GraphicsPipelineBuilder forEffect;
    forEffect.addShader(vk::ShaderStageFlagBits::eVertex, shaders::fullscreenVert);
    forEffect.addShader(vk::ShaderStageFlagBits::eFragment, shaders::scanLinesFrag);
    forEffect.addColorAttachment(loop.format());
    forEffect.renderPass = *pass;
    forEffect.subpass = effectSubpass;
    const vk::raii::Pipeline effect = forEffect.build(gpu, renderer.layout());

    std::optional<Targets> targets;
    const auto draw = [&](const Frame& frame) {
        std::array<vk::ClearValue, smoothAttachmentCount> clearValues{};
        clearValues[samplesAttachment] = toClearColor(night);
        clearValues[sceneDepthAttachment] = vk::ClearDepthStencilValue{.depth = 1};
        vk::RenderPassBeginInfo begin{.renderPass = *pass,
                                      .framebuffer = targets.value().framebufferFor(*pass, frame),
                                      .renderArea = {.extent = frame.extent}};
        frame.commands.beginRenderPass(begin.setClearValues(clearValues), vk::SubpassContents::eInline);
        setViewportAndScissor(frame.commands, frame.extent);
        renderer.setView(frame, {.pitch = 30});
        frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *scene);
        drawBoxes(frame, renderer, box);

        frame.commands.nextSubpass(vk::SubpassContents::eInline);
        frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *effect);
        renderer.bindSet(frame, 2, input);
        frame.commands.draw(3, 1, 0, 0);
        frame.commands.endRenderPass();
    };
    loop.run({.resize = [&](vk::Extent2D extent) { targets.emplace(gpu, depthFormat, extent, input); },
              .draw = draw});
}

} // namespace

int main(int argc, char** argv) {
    return Program{.summary = "Draws smooth boxes with scan lines, in one render pass."}.run(argc, argv, run);
}
