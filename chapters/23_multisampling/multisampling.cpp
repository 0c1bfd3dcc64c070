#include "23_multisampling/multisampling.hpp"

#include "08_synchronization/transition.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "22_blending/blending.hpp"

namespace steps {
namespace {

constexpr vk::ImageUsageFlags transientColor =
    vk::ImageUsageFlagBits::eColorAttachment | vk::ImageUsageFlagBits::eTransientAttachment;
constexpr vk::ImageUsageFlags transientDepth =
    vk::ImageUsageFlagBits::eDepthStencilAttachment | vk::ImageUsageFlagBits::eTransientAttachment;

} // namespace

// [begin count]
vk::SampleCountFlags supportedSampleCounts(const Gpu& gpu, vk::Format colorFormat, vk::Format depthFormat) {
    const auto countsFor = [&](vk::Format format, vk::ImageUsageFlags usage) {
        return gpu.physicalDevice
            .getImageFormatProperties(format, vk::ImageType::e2D, vk::ImageTiling::eOptimal, usage, {})
            .sampleCounts;
    };
    return countsFor(colorFormat, transientColor) & gpu.info.limits.framebufferColorSampleCounts &
           countsFor(depthFormat, transientDepth) & gpu.info.limits.framebufferDepthSampleCounts;
}

vk::SampleCountFlagBits chooseSampleCount(vk::SampleCountFlags supported, std::uint32_t wanted) {
    // Each flag's value is its count. There can be gaps: a GPU may have 4 and lack 2.
    for (std::uint32_t count = 64; count > 1; count /= 2) {
        const auto flag = static_cast<vk::SampleCountFlagBits>(count);
        if (count <= wanted && (supported & flag)) {
            return flag;
        }
    }
    return vk::SampleCountFlagBits::e1;
}
// [end count]

MultisampleTarget::MultisampleTarget(const Gpu& gpu, vk::Format colorFormat, std::uint32_t wantedSamples)
    : gpu_{gpu}, colorFormat_{colorFormat}, depthFormat_{chooseDepthFormat(gpu)},
      samples_{chooseSampleCount(supportedSampleCounts(gpu, colorFormat, depthFormat_), wantedSamples)} {}

// [begin fit]
void MultisampleTarget::fit(GraphicsPipelineBuilder& builder) const {
    builder.multisample.rasterizationSamples = samples_;
    builder.depthFormat = depthFormat_;
}
// [end fit]

// [begin transient]
Attachment MultisampleTarget::createTransient(vk::Format format, vk::ImageUsageFlags usage,
                                              vk::Extent2D extent) const {
    // Only tile-based GPUs have lazily allocated memory. On the others we get ordinary device-local memory.
    constexpr MemoryNeeds lazy{
        .required = vk::MemoryPropertyFlagBits::eDeviceLocal,
        .preferred = vk::MemoryPropertyFlagBits::eLazilyAllocated,
    };
    return createAttachment(
        gpu_,
        {.format = format, .extent = extent, .usage = usage, .samples = samples_, .optimalMemory = lazy});
}

void MultisampleTarget::resize(vk::Extent2D extent) {
    depth_.emplace(createTransient(depthFormat_, transientDepth, extent));
    if (samples_ != vk::SampleCountFlagBits::e1) {
        color_.emplace(createTransient(colorFormat_, transientColor, extent));
    }
}
// [end transient]

void MultisampleTarget::begin(const Frame& frame, Color background, vk::Rect2D area) const {
    // [begin resolve]
    vk::RenderingAttachmentInfo color = colorAttachment(frame.view, background);
    if (color_) {
        // As with depth, we must not clear the samples while the last frame is still writing them.
        constexpr ImageUse lastFrame{.stages = colorTarget.stages, .access = colorTarget.access};
        recordBarrier(frame.commands,
                      transition(*color_->image.handle, wholeColorImage, lastFrame, blendTarget));
        color.imageView = *color_->view;
        color.resolveMode = vk::ResolveModeFlagBits::eAverage;
        color.resolveImageView = frame.view;
        color.resolveImageLayout = colorTarget.layout;
        // The individual samples are not needed afterward. The resolved image is always stored.
        color.storeOp = vk::AttachmentStoreOp::eDontCare;
    }
    // [end resolve]
    recordDepthBarrier(frame.commands, depth_.value().image);
    const vk::RenderingAttachmentInfo depth = depthAttachment(*depth_->view);
    frame.commands.beginRendering({
        .renderArea = area,
        .layerCount = 1,
        .colorAttachmentCount = 1,
        .pColorAttachments = &color,
        .pDepthAttachment = &depth,
    });
    setViewportAndScissor(frame.commands, frame.extent);
    // Drawing outside the render area is not allowed, and nothing but the scissor prevents it.
    frame.commands.setScissor(0, area);
}

} // namespace steps
