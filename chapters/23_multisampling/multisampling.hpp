#pragma once

#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "18_depth_stencil/depth.hpp"

#include <optional>

namespace steps {

/// The sample counts that both a color and a depth attachment in these formats support.
vk::SampleCountFlags supportedSampleCounts(const Gpu& gpu, vk::Format colorFormat, vk::Format depthFormat);

/// The largest supported sample count that is no more than `wanted`. If there is none, it is 1.
vk::SampleCountFlagBits chooseSampleCount(vk::SampleCountFlags supported, std::uint32_t wanted);

// [begin class]
/// The color and depth attachments for multisampled rendering (MSAA). It works with one sample too.
class MultisampleTarget {
public:
    MultisampleTarget(const Gpu& gpu, vk::Format colorFormat, std::uint32_t wantedSamples);

    [[nodiscard]] std::uint32_t sampleCount() const { return static_cast<std::uint32_t>(samples_); }
    /// The two images, once resize() has been called. With one sample there is no color image.
    [[nodiscard]] const std::optional<Attachment>& color() const { return color_; }
    [[nodiscard]] const Attachment& depth() const { return depth_.value(); }

    /// Sets a pipeline's sample count and depth format to match these attachments.
    void fit(GraphicsPipelineBuilder& builder) const;
    /// Call it while the GPU is idle.
    void resize(vk::Extent2D extent);

    /// Clears `area` and starts drawing to it. endRendering() then leaves the result in the frame's image,
    /// which it uses as a colorTarget.
    void begin(const Frame& frame, Color background, vk::Rect2D area) const;

private:
    [[nodiscard]] Attachment createTransient(vk::Format format, vk::ImageUsageFlags usage,
                                             vk::Extent2D extent) const;

    const Gpu& gpu_;
    vk::Format colorFormat_;
    vk::Format depthFormat_;
    vk::SampleCountFlagBits samples_;
    /// The multisampled color image. With one sample there is none, and we draw straight to the frame.
    std::optional<Attachment> color_;
    std::optional<Attachment> depth_;
};
// [end class]

} // namespace steps
