#pragma once

#include "14_graphics_pipeline/graphics_pipeline.hpp"

#include <atomic>
#include <future>

namespace steps {

struct Compiled {
    vk::raii::Pipeline pipeline{nullptr};
    /// By our own clock.
    double milliseconds = 0;
    /// Nothing, where the driver does not say.
    std::optional<bool> cacheHit;
};

/// Any thread may call it, and many at once.
Compiled compileWithFeedback(const Gpu& gpu, GraphicsPipelineBuilder builder, vk::PipelineLayout layout,
                             const vk::raii::PipelineCache& cache);

/// Calls `compile` with 0, 1 and so on, on a thread of its own. Destroying it drops those that have not
/// begun.
class CompileQueue {
public:
    CompileQueue(std::size_t count, std::function<Compiled(std::size_t)> compile);
    ~CompileQueue() { stopping_ = true; }
    CompileQueue(const CompileQueue&) = delete;
    CompileQueue& operator=(const CompileQueue&) = delete;

    [[nodiscard]] bool isReady(std::size_t index) const;
    /// Waits for it, and throws what `compile` threw.
    [[nodiscard]] const Compiled& get(std::size_t index) const { return results_[index].get(); }

private:
    std::vector<std::promise<Compiled>> promises_;
    std::vector<std::shared_future<Compiled>> results_;
    std::atomic<bool> stopping_ = false;
    /// Last, since its destructor waits for the thread.
    std::future<void> worker_;
};

} // namespace steps
