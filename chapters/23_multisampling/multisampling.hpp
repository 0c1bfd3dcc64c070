#pragma once

#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "18_depth_stencil/depth.hpp"

#include <optional>

namespace steps {

/// The counts that both a color and a depth attachment in these formats can have.
vk::SampleCountFlags supportedSampleCounts(const Gpu& gpu, vk::Format colorFormat, vk::Format depthFormat);

/// The most that are supported and no more than `wanted`, or else one.
vk::SampleCountFlagBits chooseSampleCount(vk::SampleCountFlags supported, std::uint32_t wanted);

// [begin class]
/// The attachments for drawing a frame with depth and with some number of samples, one included.
class SampledTarget {
public:
    SampledTarget(const Gpu& gpu, vk::Format colorFormat, std::uint32_t wantedSamples);

    [[nodiscard]] std::uint32_t sampleCount() const { return static_cast<std::uint32_t>(samples_); }

    /// Makes a pipeline fit these attachments.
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
    /// With one sample there is none, and we draw straight to the frame.
    std::optional<Attachment> color_;
    std::optional<Attachment> depth_;
};
// [end class]

} // namespace steps
