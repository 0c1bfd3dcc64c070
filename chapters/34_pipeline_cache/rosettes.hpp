#pragma once

#include "09_frame_loop/frame_loop.hpp"
#include "34_pipeline_cache/compile_queue.hpp"

namespace steps {

/// A grid of flowers, each with a pipeline of its own. They appear as those are compiled.
class Rosettes {
public:
    static constexpr std::uint32_t columns = 4;
    static constexpr std::uint32_t rows = 3;
    static constexpr std::uint32_t count = columns * rows;

    /// It returns at once. The cache has to outlive it. `delay` is added to each pipeline's time.
    Rosettes(const Gpu& gpu, vk::Format targetFormat, const vk::raii::PipelineCache& cache,
             std::chrono::milliseconds delay);

    [[nodiscard]] const CompileQueue& pipelines() const { return pipelines_; }
    /// How many are ready, from the first on.
    [[nodiscard]] std::uint32_t readyCount() const;

    /// Draws the first `shown`, and waits for any of them that is not ready. It uses a colorTarget.
    void record(const Frame& frame, std::uint32_t shown) const;

private:
    vk::PushConstantRange range_;
    vk::raii::PipelineLayout layout_;
    /// This member is declared after the layout, because its thread uses the layout.
    CompileQueue pipelines_;
};

} // namespace steps
