#pragma once

#include "15_vertex_buffers/mesh.hpp"
#include "30_threads/parallel_recorder.hpp"
#include "30_threads/view_buffer.hpp"

#include <optional>

namespace steps {

/// A planet that is recorded once, in a ring that several threads record in each frame. Each cube is a draw.
class RingedPlanet {
public:
    RingedPlanet(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight,
                 std::uint32_t threadCount, std::uint32_t ringCubes);

    /// Call it while the GPU is idle.
    void resize(vk::Extent2D extent);
    /// Uses the frame's image as a colorTarget. With `tint`, each thread draws in a color of its own.
    void record(const Frame& frame, const OrbitCamera& camera, bool tint);

private:
    void recordPlanet(vk::Extent2D extent);
    void bindState(const vk::raii::CommandBuffer& commands, vk::Extent2D extent) const;
    void drawCube(const vk::raii::CommandBuffer& commands, const ObjectBlock& cube) const;

    const Gpu& gpu_;
    TargetFormats formats_;
    std::uint32_t ringCubes_;
    Mesh cube_;
    ViewBuffer view_;
    vk::PushConstantRange cubeRange_;
    vk::raii::PipelineLayout layout_;
    vk::raii::Pipeline pipeline_;
    std::optional<Attachment> depth_;
    Commands planet_;
    ParallelRecorder recorder_;
};

} // namespace steps
