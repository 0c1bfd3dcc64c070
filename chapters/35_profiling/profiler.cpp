#include "35_profiling/profiler.hpp"

#include "common/error.hpp"
#include "common/log.hpp"

namespace steps {

// [begin milliseconds]
double millisecondsBetween(std::uint64_t begin, std::uint64_t end, std::uint32_t validBits, float period) {
    // Subtract first, and as integers: the counter may have wrapped around, and a double would round it.
    const std::uint64_t mask = ~std::uint64_t{0} >> (64 - validBits);
    return static_cast<double>((end - begin) & mask) * period / 1e6;
}
// [end milliseconds]

// [begin create]
Profiler::Profiler(const Gpu& gpu, std::size_t framesInFlight)
    : validBits_{gpu.physicalDevice.getQueueFamilyProperties()[gpu.families.graphics].timestampValidBits},
      period_{gpu.info.limits.timestampPeriod}, slots_(framesInFlight) {
    using enum vk::QueryPipelineStatisticFlagBits;
    for (Slot& slot : slots_) {
        if (validBits_ > 0) {
            slot.timestamps = gpu.device.createQueryPool(
                {.queryType = vk::QueryType::eTimestamp, .queryCount = 2 * mostPasses});
        }
        if (gpu.enabledFeatures.pipelineStatisticsQuery) {
            slot.statistics = gpu.device.createQueryPool({
                .queryType = vk::QueryType::ePipelineStatistics,
                .queryCount = mostPasses,
                .pipelineStatistics =
                    eInputAssemblyVertices | eInputAssemblyPrimitives | eFragmentShaderInvocations,
            });
        }
    }
    // [end create]
    if (validBits_ == 0) {
        logNotice("this GPU's graphics queue lacks timestamps, so passes are not timed.");
    }
}

// [begin begin-frame]
void Profiler::beginFrame(const Frame& frame) {
    Slot& slot = slots_[frame.slot];
    reports_.clear();
    for (std::uint32_t pass = 0; pass < slot.passes.size(); ++pass) {
        reports_.push_back(read(slot, pass));
    }
    slot.passes.clear();
    if (*slot.timestamps) {
        frame.commands.resetQueryPool(*slot.timestamps, 0, 2 * mostPasses);
    }
    if (*slot.statistics) {
        frame.commands.resetQueryPool(*slot.statistics, 0, mostPasses);
    }
}
// [end begin-frame]

// [begin pass]
void Profiler::beginPass(const Frame& frame, const char* name) {
    Slot& slot = slots_[frame.slot];
    const auto pass = static_cast<std::uint32_t>(slot.passes.size());
    if (pass == mostPasses) {
        throw Error{"a frame has more passes than the profiler has queries. Raise Profiler::mostPasses."};
    }
    slot.passes.push_back(name);
    if (*slot.timestamps) {
        frame.commands.writeTimestamp2(vk::PipelineStageFlagBits2::eAllCommands, *slot.timestamps, 2 * pass);
    }
    if (*slot.statistics) {
        frame.commands.beginQuery(*slot.statistics, pass);
    }
}

void Profiler::endPass(const Frame& frame) const {
    const Slot& slot = slots_[frame.slot];
    const auto pass = static_cast<std::uint32_t>(slot.passes.size() - 1);
    if (*slot.statistics) {
        frame.commands.endQuery(*slot.statistics, pass);
    }
    if (*slot.timestamps) {
        frame.commands.writeTimestamp2(vk::PipelineStageFlagBits2::eAllCommands, *slot.timestamps,
                                       2 * pass + 1);
    }
}
// [end pass]

// [begin read]
PassReport Profiler::read(const Slot& slot, std::uint32_t pass) const {
    PassReport report{.name = slot.passes[pass]};
    if (*slot.timestamps) {
        const auto [result, ticks] = slot.timestamps.getResult<std::array<std::uint64_t, 2>>(
            2 * pass, /*queryCount=*/2, /*stride=*/sizeof(std::uint64_t), vk::QueryResultFlagBits::e64);
        if (result == vk::Result::eSuccess) {
            report.milliseconds = millisecondsBetween(ticks[0], ticks[1], validBits_, period_);
        }
    }
    if (*slot.statistics) {
        const auto [result, counts] = slot.statistics.getResult<PassCounts>(
            pass, /*queryCount=*/1, /*stride=*/sizeof(PassCounts), vk::QueryResultFlagBits::e64);
        if (result == vk::Result::eSuccess) {
            report.counts = counts;
        }
    }
    return report;
}
// [end read]

} // namespace steps
