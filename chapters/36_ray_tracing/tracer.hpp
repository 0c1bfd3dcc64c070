#pragma once

#include "09_frame_loop/frame_loop.hpp"
#include "12_descriptors/set_allocator.hpp"
#include "17_uniform_buffers/camera.hpp"
#include "18_depth_stencil/depth.hpp"
#include "36_ray_tracing/features.hpp"
#include "36_ray_tracing/ray_pipeline.hpp"
#include "36_ray_tracing/structures.hpp"

namespace steps {

struct TraceSwitches {
    /// True uses the ray-tracing pipeline, and false uses ray queries. A GPU that has only one of them uses
    /// that.
    bool pipeline = true;
    bool shadows = true;
    std::uint32_t bounces = 4;
};

/// Ray traces a scene into a storage image, and blits that to the frame.
class Tracer {
public:
    /// The scene has to have from 1 to 1,024 objects. It waits for the GPU.
    Tracer(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight,
           std::vector<SceneObject> objects);

    /// Call it while the GPU is idle.
    void resize(vk::Extent2D extent);
    /// Uses the frame's image as a blitTarget.
    void record(const Frame& frame, const OrbitCamera& camera, const TraceSwitches& switches);

private:
    // [begin slot]
    /// Objects move, so each frame in flight has a top-level structure of its own.
    struct Slot {
        AlignedBuffer instances;
        AccelerationStructure top;
        vk::DescriptorSet set;
    };
    // [end slot]

    void addSlot();
    void recordTopLevel(const Frame& frame);

    const Gpu& gpu_;
    std::vector<SceneObject> objects_;
    vk::PipelineStageFlags2 tracers_;
    vk::PushConstantRange range_;
    /// One bottom-level structure for each Shape.
    std::vector<AccelerationStructure> shapes_;
    Buffer objectBlocks_;
    Buffer normals_;
    std::optional<Attachment> canvas_;
    SetAllocator allocator_;
    vk::raii::PipelineLayout layout_;
    vk::raii::Pipeline byQueries_{nullptr};
    std::optional<RayPipeline> byPipeline_;
    std::vector<Slot> slots_;
    std::vector<vk::AccelerationStructureInstanceKHR> instances_;
};

} // namespace steps
