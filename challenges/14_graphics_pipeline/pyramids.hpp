#pragma once

#include "09_frame_loop/frame_loop.hpp"

#include <vector>

namespace steps {

/// Where one pyramid goes, in pixels from the frame's top left corner.
struct Sprite {
    /// The rectangle that the pyramid fills. Its width and height are above 0.
    float left = 0;
    float top = 0;
    float width = 1;
    float height = 1;
    /// The tip is at the bottom of the rectangle. Left and right stay as they are.
    bool upsideDown = false;
    /// No pixel outside of it changes.
    vk::Rect2D clip;
};

class Pyramids {
public:
    static constexpr std::uint32_t vertexCount = 12;

    Pyramids(const Gpu& gpu, vk::Format targetFormat);

    /// Call it while rendering to the whole frame.
    void draw(const Frame& frame, const Sprite& sprite) const;

private:
    vk::raii::PipelineLayout layout_;
    std::vector<vk::raii::Pipeline> pipelines_;
};

} // namespace steps
