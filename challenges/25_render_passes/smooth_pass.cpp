#include "challenge/smooth_pass.hpp"

#include <array>

namespace steps {

std::vector<vk::SubpassDependency> describeSmoothDependencies() {
    using enum vk::PipelineStageFlagBits;
    using Access = vk::AccessFlagBits;
    constexpr auto attachmentStages = eEarlyFragmentTests | eLateFragmentTests | eColorAttachmentOutput;
    constexpr auto attachmentWrites = Access::eDepthStencilAttachmentWrite | Access::eColorAttachmentWrite;

    // This frame must not clear or resolve until the last has written and read the same images.
    const vk::SubpassDependency lastFrameThenScene{
        .srcSubpass = VK_SUBPASS_EXTERNAL,
        .dstSubpass = sceneSubpass,
        .srcStageMask = attachmentStages | eFragmentShader,
        .dstStageMask = attachmentStages,
        .srcAccessMask = attachmentWrites,
        .dstAccessMask =
            attachmentWrites | Access::eDepthStencilAttachmentRead | Access::eColorAttachmentRead,
    };
    // A pixel must not be read, or dropped by its store operation, until it is resolved.
    const vk::SubpassDependency resolveThenEffect{
        .srcSubpass = sceneSubpass,
        .dstSubpass = effectSubpass,
        .srcStageMask = eColorAttachmentOutput,
        .dstStageMask = eFragmentShader | eColorAttachmentOutput,
        .srcAccessMask = Access::eColorAttachmentWrite,
        .dstAccessMask = Access::eInputAttachmentRead | Access::eColorAttachmentWrite,
        .dependencyFlags = vk::DependencyFlagBits::eByRegion,
    };
    return {lastFrameThenScene, resolveThenEffect};
}

vk::raii::RenderPass createSmoothPass(const Gpu& gpu, vk::Format depthFormat, vk::Format frameFormat) {
    using enum vk::ImageLayout;
    // Each ends in the layout of its last use, so that no transition follows the pass.
    const auto describe = [](vk::Format format, bool multisampled, vk::ImageLayout lastUse) {
        return vk::AttachmentDescription{
            .format = format,
            .samples = multisampled ? sceneSamples : vk::SampleCountFlagBits::e1,
            // The resolve and the effect write every pixel, so their images need no clear.
            .loadOp = multisampled ? vk::AttachmentLoadOp::eClear : vk::AttachmentLoadOp::eDontCare,
            .storeOp = vk::AttachmentStoreOp::eDontCare,
            .stencilLoadOp = vk::AttachmentLoadOp::eDontCare,
            .stencilStoreOp = vk::AttachmentStoreOp::eDontCare,
            .finalLayout = lastUse,
        };
    };
    std::array attachments{
        describe(sceneFormat, /*multisampled=*/true, eColorAttachmentOptimal),
        describe(depthFormat, /*multisampled=*/true, eDepthStencilAttachmentOptimal),
        describe(sceneFormat, /*multisampled=*/false, eShaderReadOnlyOptimal),
        describe(frameFormat, /*multisampled=*/false, eColorAttachmentOptimal),
    };
    attachments[frameAttachment].initialLayout = eColorAttachmentOptimal;
    attachments[frameAttachment].storeOp = vk::AttachmentStoreOp::eStore;

    const vk::AttachmentReference samples{.attachment = samplesAttachment, .layout = eColorAttachmentOptimal};
    const vk::AttachmentReference depth{.attachment = sceneDepthAttachment,
                                        .layout = eDepthStencilAttachmentOptimal};
    const vk::AttachmentReference resolved{.attachment = resolvedAttachment,
                                           .layout = eColorAttachmentOptimal};
    const vk::AttachmentReference input{.attachment = resolvedAttachment, .layout = eShaderReadOnlyOptimal};
    const vk::AttachmentReference frame{.attachment = frameAttachment, .layout = eColorAttachmentOptimal};
    std::array<vk::SubpassDescription, 2> subpasses{};
    // Entry N of the resolve attachments receives entry N of the color attachments.
    subpasses[sceneSubpass].setColorAttachments(samples).setResolveAttachments(resolved);
    subpasses[sceneSubpass].setPDepthStencilAttachment(&depth);
    subpasses[effectSubpass].setInputAttachments(input).setColorAttachments(frame);

    const std::vector dependencies = describeSmoothDependencies();
    vk::RenderPassCreateInfo pass;
    pass.setAttachments(attachments).setSubpasses(subpasses).setDependencies(dependencies);
    return gpu.device.createRenderPass(pass);
}

} // namespace steps
