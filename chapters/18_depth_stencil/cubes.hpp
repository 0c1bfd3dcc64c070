#pragma once

#include "17_uniform_buffers/solids.hpp"
#include "18_depth_stencil/depth.hpp"

#include <optional>

namespace steps {

struct CubeSwitches {
    bool depthTest = true;
    bool culling = true;
    bool outline = true;
    bool reversedDepth = false;
    /// Moves the near plane almost to the eye, which ordinary depth cannot cope with.
    bool tinyNear = false;
};

/// Turning cubes that cut through each other and through a slab. The gold one is outlined.
class Cubes {
public:
    Cubes(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight);

    [[nodiscard]] vk::Format depthFormat() const { return depthFormat_; }

    /// Call it while the GPU is idle.
    void resize(vk::Extent2D extent);
    /// Uses the frame's image as a colorTarget.
    void record(const Frame& frame, OrbitCamera camera, const CubeSwitches& switches);

private:
    [[nodiscard]] vk::raii::Pipeline createPipeline(std::span<const std::uint32_t> fragmentShader,
                                                    vk::Format targetFormat,
                                                    const vk::StencilOpState& stencil) const;

    const Gpu& gpu_;
    vk::Format depthFormat_;
    std::optional<Attachment> depth_;
    Mesh cube_;
    SolidRenderer renderer_;
    vk::raii::Pipeline litPipeline_;
    vk::raii::Pipeline outlinePipeline_;
};

} // namespace steps
