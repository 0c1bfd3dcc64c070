#pragma once

#include "05_device/gpu.hpp"

#include <chrono>
#include <future>
#include <map>

namespace steps {

/// Pipelines for flowers with any number of petals, each compiled when it is first needed. Only one thread
/// calls these functions.
class Variants {
public:
    static constexpr std::size_t mostJobs = 2;

    /// The layout and the cache have to outlive it. `delay` is added to each variant's time.
    Variants(const Gpu& gpu, vk::Format targetFormat, vk::PipelineLayout layout,
             const vk::raii::PipelineCache& cache, std::chrono::milliseconds delay);
    Variants(const Variants&) = delete;
    Variants& operator=(const Variants&) = delete;

    /// It draws any number of petals.
    [[nodiscard]] vk::Pipeline general() const { return *general_; }

    /// The pipeline to draw with in this frame. `petals` is above 0.
    vk::Pipeline find(std::uint32_t petals);

    /// Waits for the jobs that have been started.
    void finishJobs() const;

private:
    struct Variant {
        /// It is valid() from its start until get() is called.
        std::future<vk::raii::Pipeline> job;
        vk::raii::Pipeline pipeline{nullptr};
    };

    /// Any thread may call these two. The second one adds the delay to the first.
    [[nodiscard]] vk::raii::Pipeline compile(std::uint32_t petals) const;
    [[nodiscard]] vk::raii::Pipeline compileSlowly(std::uint32_t petals) const;

    const Gpu& gpu_;
    vk::Format targetFormat_;
    vk::PipelineLayout layout_;
    const vk::raii::PipelineCache& cache_;
    std::chrono::milliseconds delay_;
    vk::raii::Pipeline general_;
    /// By petals. Last, since a future from std::async waits for its thread when it is destroyed.
    std::map<std::uint32_t, Variant> variants_;
};

} // namespace steps
