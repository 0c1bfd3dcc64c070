#pragma once

#include "17_uniform_buffers/solids.hpp"

namespace steps {

constexpr std::uint32_t mostLamps = 128;

/// Pillars among moving lamps, drawn in three steps: G-buffer, lighting and exposure. The caller decides
/// which attachments each step draws to, and how it reads the step before.
class Courtyard {
public:
    /// `inputs` is the layout of set 3, through which the second and third steps read the G-buffer.
    Courtyard(const Gpu& gpu, std::size_t framesInFlight, vk::DescriptorSetLayout inputs);

    [[nodiscard]] vk::PipelineLayout layout() const { return renderer_.layout(); }

    // [begin steps]
    /// The first step writes the attachments albedo, normal and light, in that order, with a depth test.
    static GraphicsPipelineBuilder surfaceBuilder(vk::Format depthFormat);
    /// The second step adds each lamp's light to the attachment light.
    static GraphicsPipelineBuilder lampBuilder(std::span<const std::uint32_t> fragmentShader);
    /// The third step tone-maps that light into the frame's image.
    static GraphicsPipelineBuilder exposureBuilder(std::span<const std::uint32_t> fragmentShader,
                                                   vk::Format targetFormat);

    /// Call it once in a frame, before the three steps. It uses no more than mostLamps.
    void prepare(const Frame& frame, const OrbitCamera& camera, std::uint32_t lampCount,
                 vk::DescriptorSet inputs);
    void drawSurfaces(const Frame& frame, vk::Pipeline pipeline);
    void drawLamps(const Frame& frame, vk::Pipeline pipeline) const;
    static void drawExposure(const Frame& frame, vk::Pipeline pipeline);
    // [end steps]

private:
    Mesh cube_;
    UniformRanges lamps_;
    SolidRenderer renderer_;
    std::uint32_t lampCount_ = 0;
};

} // namespace steps
