#include "25_render_passes/deferred_pass.hpp"

namespace steps {

// [begin attachments]
std::array<vk::AttachmentDescription, attachmentCount> describeAttachments(const PassRequest& request) {
    // These attachments are written and read within the pass, so they are neither loaded nor stored.
    const auto passing = [](vk::Format format, vk::AttachmentLoadOp load) {
        return vk::AttachmentDescription{
            .format = format,
            .samples = vk::SampleCountFlagBits::e1,
            .loadOp = load,
            .storeOp = vk::AttachmentStoreOp::eDontCare,
            .stencilLoadOp = vk::AttachmentLoadOp::eDontCare,
            .stencilStoreOp = vk::AttachmentStoreOp::eDontCare,
            .initialLayout = vk::ImageLayout::eUndefined,
            .finalLayout = vk::ImageLayout::eShaderReadOnlyOptimal,
        };
    };
    // The last subpass writes every pixel of the frame, so there is no need to clear it.
    vk::AttachmentDescription frame = passing(request.targetFormat, vk::AttachmentLoadOp::eDontCare);
    frame.storeOp = vk::AttachmentStoreOp::eStore;
    frame.initialLayout = vk::ImageLayout::eColorAttachmentOptimal;
    frame.finalLayout = vk::ImageLayout::eColorAttachmentOptimal;
    return {
        passing(albedoFormat, request.surfaceLoad),
        passing(normalFormat, request.surfaceLoad),
        passing(request.depthFormat, vk::AttachmentLoadOp::eClear),
        passing(lightFormat, vk::AttachmentLoadOp::eClear),
        frame,
    };
}
// [end attachments]

// [begin dependencies]
std::array<vk::SubpassDependency, 3> describeDependencies() {
    using Stage = vk::PipelineStageFlagBits;
    using Access = vk::AccessFlagBits;
    constexpr auto drawing =
        Stage::eEarlyFragmentTests | Stage::eLateFragmentTests | Stage::eColorAttachmentOutput;
    constexpr auto writes = Access::eDepthStencilAttachmentWrite | Access::eColorAttachmentWrite;

    // All frames share one G-buffer. This one must not write it until the last has written and read it.
    const vk::SubpassDependency lastFrameThenSurfaces{
        .srcSubpass = VK_SUBPASS_EXTERNAL,
        .dstSubpass = surfaceSubpass,
        .srcStageMask = drawing | Stage::eFragmentShader,
        .dstStageMask = drawing,
        .srcAccessMask = writes,
        .dstAccessMask = writes | Access::eDepthStencilAttachmentRead,
    };
    // A lamp must not read a pixel's surface, or add to its light, until the surface is drawn. The store
    // operations at the end of this subpass count as writes, even where they store nothing.
    const vk::SubpassDependency surfacesThenLamps{
        .srcSubpass = surfaceSubpass,
        .dstSubpass = lampSubpass,
        .srcStageMask = drawing,
        .dstStageMask = Stage::eFragmentShader | Stage::eLateFragmentTests | Stage::eColorAttachmentOutput,
        .srcAccessMask = writes,
        .dstAccessMask = Access::eInputAttachmentRead | Access::eColorAttachmentRead | writes,
        .dependencyFlags = vk::DependencyFlagBits::eByRegion,
    };
    // A pixel's light must not be read, or dropped, until every lamp has added to it.
    const vk::SubpassDependency lampsThenExposure{
        .srcSubpass = lampSubpass,
        .dstSubpass = exposureSubpass,
        .srcStageMask = Stage::eColorAttachmentOutput,
        .dstStageMask = Stage::eFragmentShader | Stage::eColorAttachmentOutput,
        .srcAccessMask = Access::eColorAttachmentWrite,
        .dstAccessMask = Access::eInputAttachmentRead | Access::eColorAttachmentWrite,
        .dependencyFlags = vk::DependencyFlagBits::eByRegion,
    };
    return {lastFrameThenSurfaces, surfacesThenLamps, lampsThenExposure};
}
// [end dependencies]

// [begin subpasses]
vk::raii::RenderPass createDeferredPass(const Gpu& gpu, const PassRequest& request) {
    const auto drawn = [](AttachmentNumber number) {
        return vk::AttachmentReference{.attachment = number,
                                       .layout = vk::ImageLayout::eColorAttachmentOptimal};
    };
    const auto read = [](AttachmentNumber number) {
        return vk::AttachmentReference{.attachment = number,
                                       .layout = vk::ImageLayout::eShaderReadOnlyOptimal};
    };
    const std::array surfaceOutputs{drawn(albedoNumber), drawn(normalNumber), drawn(lightNumber)};
    const vk::AttachmentReference depth{.attachment = depthNumber,
                                        .layout = vk::ImageLayout::eDepthStencilAttachmentOptimal};
    const std::array lampInputs{read(albedoNumber), read(normalNumber), read(depthNumber)};
    const vk::AttachmentReference lampOutput = drawn(lightNumber);
    const vk::AttachmentReference exposureInput = read(lightNumber);
    const vk::AttachmentReference exposureOutput = drawn(frameNumber);

    // Each setter stores a count and a pointer, so the lists above have to outlive the last call.
    std::array<vk::SubpassDescription, 3> subpasses{};
    subpasses[surfaceSubpass].setColorAttachments(surfaceOutputs).setPDepthStencilAttachment(&depth);
    subpasses[lampSubpass].setInputAttachments(lampInputs).setColorAttachments(lampOutput);
    subpasses[exposureSubpass].setInputAttachments(exposureInput).setColorAttachments(exposureOutput);

    const std::array attachments = describeAttachments(request);
    const std::array dependencies = describeDependencies();
    return gpu.device.createRenderPass(vk::RenderPassCreateInfo{}
                                           .setAttachments(attachments)
                                           .setSubpasses(subpasses)
                                           .setDependencies(dependencies));
}
// [end subpasses]

// [begin framebuffer]
vk::raii::Framebuffer createFramebuffer(const Gpu& gpu, vk::RenderPass pass, const GBuffer& gbuffer,
                                        vk::ImageView frame) {
    // The views have to be in the order of the attachments' numbers.
    const std::array views{*gbuffer.albedo.view, *gbuffer.normal.view, *gbuffer.depth.view,
                           *gbuffer.light.view, frame};
    return gpu.device.createFramebuffer({
        .renderPass = pass,
        .attachmentCount = attachmentCount,
        .pAttachments = views.data(),
        .width = gbuffer.light.image.extent.width,
        .height = gbuffer.light.image.extent.height,
        .layers = 1,
    });
}
// [end framebuffer]

} // namespace steps
