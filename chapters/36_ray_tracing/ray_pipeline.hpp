#pragma once

#include "36_ray_tracing/aligned_buffer.hpp"
#include "36_ray_tracing/binding_table.hpp"

namespace steps {

/// This chapter's five ray-tracing shaders, with their binding table.
class RayPipeline {
public:
    /// It waits for the GPU.
    RayPipeline(const Gpu& gpu, vk::PipelineLayout layout);

    /// Runs the generation shader once for each pixel.
    void record(const vk::raii::CommandBuffer& commands, vk::Extent2D extent) const;

private:
    vk::raii::Pipeline pipeline_;
    std::optional<AlignedBuffer> table_;
    TableLayout regions_;
};

} // namespace steps
