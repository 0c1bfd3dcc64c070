#pragma once

#include "09_frame_loop/frame_loop.hpp"
#include "12_descriptors/set_allocator.hpp"
#include "17_uniform_buffers/camera.hpp"
#include "18_depth_stencil/depth.hpp"
#include "36_ray_tracing/ray_pipeline.hpp"
#include "36_ray_tracing/structures.hpp"
#include "36_ray_tracing/support.hpp"

namespace steps {

struct TraceSwitches {
    /// Otherwise it is by ray queries. A GPU that has only one way uses that.
    bool pipeline = true;
    bool shadows = true;
    std::uint32_t bounces = 4;
};

/// Traces some things into a canvas, and blits that to the frame.
class Tracer {
public:
    /// For 1 to 1,024 things. It waits for the GPU.
    Tracer(const Gpu& gpu, const RaySupport& support, vk::Format targetFormat, std::size_t framesInFlight,
           std::vector<Thing> things);

    /// Call it while the GPU is idle.
    void resize(vk::Extent2D extent);
    /// Uses the frame's image as a blitTarget.
    void record(const Frame& frame, const OrbitCamera& camera, const TraceSwitches& switches);

private:
    // [begin slot]
    /// Things move, so each frame in flight has a top-level structure of its own.
    struct Slot {
        AlignedBuffer instances;
        Structure top;
        vk::DescriptorSet set;
    };
    // [end slot]

    void addSlot();
    void recordTopLevel(const Frame& frame);

    const Gpu& gpu_;
    std::vector<Thing> things_;
    vk::PipelineStageFlags2 tracers_;
    vk::PushConstantRange range_;
    /// One for each Solid.
    std::vector<Structure> shapes_;
    Buffer thingBlocks_;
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
