#pragma once

#include "17_uniform_buffers/solids.hpp"
#include "18_depth_stencil/depth.hpp"

#include <optional>
#include <vector>

namespace steps {

struct Worlds {
    /// Cubes, lit by the sun.
    std::vector<ObjectBlock> nearBoxes;
    std::vector<ObjectBlock> farBoxes;
    /// A square, which is seen only from its front. Its color is the far world's sky.
    ObjectBlock portal;
};

class Portal {
public:
    Portal(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight, std::uint32_t mostBoxes);

    /// Call it while the GPU is idle.
    void resize(vk::Extent2D extent);
    /// Uses the frame's image as a colorTarget.
    void record(const Frame& frame, const OrbitCamera& camera, const Worlds& worlds);

private:
    [[nodiscard]] std::vector<vk::raii::Pipeline> createPipelines(vk::Format targetFormat) const;
    /// Rendering has begun, with a depth of 1 and a stencil of 0. The viewport and the view are set.
    void drawWorlds(const Frame& frame, const Worlds& worlds);

    const Gpu& gpu_;
    /// It has a stencil too.
    vk::Format depthFormat_;
    std::optional<Attachment> depth_;
    Mesh cube_;
    Mesh square_;
    SolidRenderer renderer_;
    std::vector<vk::raii::Pipeline> pipelines_;
};

} // namespace steps
