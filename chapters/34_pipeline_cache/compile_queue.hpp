#pragma once

#include "14_graphics_pipeline/graphics_pipeline.hpp"

#include <atomic>
#include <future>

namespace steps {

struct CompiledPipeline {
    vk::raii::Pipeline pipeline{nullptr};
    /// How long the creation took, measured on the CPU.
    double milliseconds = 0;
    /// Whether the pipeline was found in the cache. It is empty if the driver gives no feedback.
    std::optional<bool> cacheHit;
};

/// Any thread may call it, and many at once.
CompiledPipeline compileWithFeedback(const Gpu& gpu, GraphicsPipelineBuilder builder,
                                     vk::PipelineLayout layout, const vk::raii::PipelineCache& cache);

/// Calls `compile` with 0, 1 and so on, on a thread of its own. Destroying it drops those that have not
/// begun.
class CompileQueue {
public:
    CompileQueue(std::size_t count, std::function<CompiledPipeline(std::size_t)> compile);
    ~CompileQueue() { stopping_ = true; }
    CompileQueue(const CompileQueue&) = delete;
    CompileQueue& operator=(const CompileQueue&) = delete;

    [[nodiscard]] bool isReady(std::size_t index) const;
    /// Waits for it, and throws what `compile` threw.
    [[nodiscard]] const CompiledPipeline& get(std::size_t index) const { return results_[index].get(); }

private:
    std::vector<std::promise<CompiledPipeline>> promises_;
    std::vector<std::shared_future<CompiledPipeline>> results_;
    std::atomic<bool> stopping_ = false;
    /// This member is declared last, because its destructor waits for the thread, which uses the others.
    std::future<void> worker_;
};

} // namespace steps
