#pragma once

#include "building.hpp"

#include "17_uniform_buffers/solids.hpp"
#include "18_depth_stencil/depth.hpp"
#include "38_compute_patterns/kernel.hpp"

namespace steps {

/// Draws all the walls, and those planks that are on the draw list. The building has to outlive it.
class ListRenderer {
public:
    ListRenderer(const Gpu& gpu, const FrameLoop& loop, const Building& building);

    [[nodiscard]] const Buffer& planks() const { return planks_; }
    [[nodiscard]] const Buffer& drawList() const { return drawList_; }

    void resize(vk::Extent2D extent);
    /// Moves the planks, and readies both buffers for the culling.
    void prepare(const Frame& frame, double seconds);
    /// Draws the list once for each of one or two cameras, side by side. Afterward, it can be copied too.
    void draw(const Frame& frame, std::span<const OrbitCamera> cameras) const;

private:
    const Gpu& gpu_;
    const Building& building_;
    std::vector<Plank> placed_;
    Mesh cube_;
    Buffer walls_;
    Buffer wallList_;
    Buffer planks_;
    Buffer drawList_;
    Buffer command_;
    /// One for each slot.
    std::vector<Buffer> staging_;
    UniformRanges views_;
    SetAllocator sets_;
    vk::DescriptorSet wallSet_;
    vk::DescriptorSet plankSet_;
    vk::raii::PipelineLayout layout_;
    vk::raii::Pipeline pipeline_;
    Kernel listToDraw_;
    vk::DescriptorSet commandSet_;
    std::optional<Attachment> depth_;
};

/// The part of a frame that each of `count` cameras gets.
vk::Extent2D paneExtent(vk::Extent2D frame, std::size_t count);

} // namespace steps
