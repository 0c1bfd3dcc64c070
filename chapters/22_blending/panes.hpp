#pragma once

#include "17_uniform_buffers/solids.hpp"
#include "22_blending/averaging.hpp"

#include <optional>

namespace steps {

struct PaneSwitches {
    bool blending = true;
    bool additive = false;
    bool sorted = true;
    /// If this is on, the other three switches are ignored.
    bool averaged = false;
};

/// A row of colored panes on a white slab, with a rod through them.
class Panes {
public:
    static constexpr std::size_t paneCount = 6;

    Panes(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight);

    [[nodiscard]] bool canAverage() const { return averaging_.has_value(); }

    /// Call it while the GPU is idle.
    void resize(vk::Extent2D extent);
    /// Uses the frame's image as a blendTarget.
    void record(const Frame& frame, const OrbitCamera& camera, const PaneSwitches& switches);

private:
    [[nodiscard]] GraphicsPipelineBuilder solidBuilder() const;
    [[nodiscard]] GraphicsPipelineBuilder
    glassBuilder(std::span<const std::uint32_t> fragmentShader,
                 const vk::PipelineColorBlendAttachmentState& state) const;
    void drawSolids(const Frame& frame, vk::Pipeline pipeline);
    /// If `eye` is given, the panes are drawn back to front as seen from there.
    void drawPanes(const Frame& frame, vk::Pipeline pipeline, std::optional<glm::vec3> eye);

    const Gpu& gpu_;
    vk::Format targetFormat_;
    vk::Format depthFormat_;
    std::optional<Attachment> depth_;
    Mesh cube_;
    Mesh square_;
    SolidRenderer renderer_;
    vk::raii::Pipeline solid_{nullptr};
    vk::raii::Pipeline unblended_{nullptr};
    vk::raii::Pipeline over_{nullptr};
    vk::raii::Pipeline added_{nullptr};

    std::optional<WeightedAverageOit> averaging_;
    vk::raii::Pipeline solidForAveraging_{nullptr};
    vk::raii::Pipeline gathered_{nullptr};
};

} // namespace steps
