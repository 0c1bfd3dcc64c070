#include "challenge/variants.hpp"

#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "16_push_constants/constants.hpp"
#include "common/log.hpp"
#include "shaders/fullscreen.vert.h"
#include "shaders/petal_variant.frag.h"

#include <algorithm>
#include <thread>

namespace steps {

Variants::Variants(const Gpu& gpu, vk::Format targetFormat, vk::PipelineLayout layout,
                   const vk::raii::PipelineCache& cache, std::chrono::milliseconds delay)
    : gpu_{gpu}, targetFormat_{targetFormat}, layout_{layout}, cache_{cache}, delay_{delay},
      general_{compile(0)} {}

vk::raii::Pipeline Variants::compile(std::uint32_t petals) const {
    Specialization constants;
    constants.set(/*fixedPetals*/ 0, petals);
    const vk::SpecializationInfo info = constants.info();

    GraphicsPipelineBuilder builder;
    builder.cache = &cache_;
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::fullscreenVert);
    builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::petalVariantFrag, &info);
    builder.addColorAttachment(targetFormat_);
    return builder.build(gpu_, layout_);
}

vk::raii::Pipeline Variants::compileSlowly(std::uint32_t petals) const {
    std::this_thread::sleep_for(delay_);
    return compile(petals);
}

vk::Pipeline Variants::find(std::uint32_t petals) {
    std::size_t running = 0;
    for (auto& [key, variant] : variants_) {
        if (!variant.job.valid()) {
            continue;
        }
        if (variant.job.wait_for(std::chrono::seconds{0}) != std::future_status::ready) {
            ++running;
            continue;
        }
        try {
            variant.pipeline = variant.job.get();
        } catch (const std::exception& error) {
            // The entry stays, with no pipeline and no job, so it is not tried again.
            logNotice(std::string{"the general pipeline stands in for one that failed: "} + error.what());
        }
    }
    if (const auto found = variants_.find(petals); found != variants_.end()) {
        return *found->second.pipeline ? *found->second.pipeline : *general_;
    }
    if (running < mostJobs) {
        variants_[petals].job = std::async(std::launch::async, &Variants::compileSlowly, this, petals);
    }
    return *general_;
}

void Variants::finishJobs() const {
    for (const auto& [petals, variant] : variants_) {
        if (variant.job.valid()) {
            variant.job.wait();
        }
    }
}

} // namespace steps
