#include "34_pipeline_cache/compile_queue.hpp"

#include "common/clock.hpp"

namespace steps {

// [begin feedback]
CompiledPipeline compileWithFeedback(const Gpu& gpu, GraphicsPipelineBuilder builder,
                                     vk::PipelineLayout layout, const vk::raii::PipelineCache& cache) {
    vk::PipelineCreationFeedback feedback;
    const vk::PipelineCreationFeedbackCreateInfo request{.pPipelineCreationFeedback = &feedback};
    builder.cache = &cache;
    builder.next = &request;

    const Stopwatch stopwatch;
    CompiledPipeline compiled{.pipeline = builder.build(gpu, layout),
                              .milliseconds = stopwatch.milliseconds()};
    if (feedback.flags & vk::PipelineCreationFeedbackFlagBits::eValid) {
        compiled.cacheHit = static_cast<bool>(
            feedback.flags & vk::PipelineCreationFeedbackFlagBits::eApplicationPipelineCacheHit);
    }
    return compiled;
}
// [end feedback]

// [begin queue]
CompileQueue::CompileQueue(std::size_t count, std::function<CompiledPipeline(std::size_t)> compile)
    : promises_(count) {
    results_.reserve(count);
    for (std::promise<CompiledPipeline>& promise : promises_) {
        results_.push_back(promise.get_future().share());
    }
    worker_ = std::async(std::launch::async, [this, job = std::move(compile)] {
        for (std::size_t index = 0; index < promises_.size() && !stopping_; ++index) {
            try {
                promises_[index].set_value(job(index));
            } catch (...) {
                promises_[index].set_exception(std::current_exception());
            }
        }
    });
}

bool CompileQueue::isReady(std::size_t index) const {
    return results_[index].wait_for(std::chrono::seconds{0}) == std::future_status::ready;
}
// [end queue]

} // namespace steps
