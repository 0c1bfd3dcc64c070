#include "challenge/visibility.hpp"

#include "common/error.hpp"

namespace steps {

Visibility::Visibility(const Gpu& gpu, std::size_t framesInFlight) {
    while (slots_.size() < framesInFlight) {
        slots_.push_back({.pool = createPool(gpu)});
    }
}

vk::raii::QueryPool Visibility::createPool(const Gpu& gpu) {
    return gpu.device.createQueryPool({.queryType = vk::QueryType::eOcclusion, .queryCount = mostProbes});
}

void Visibility::probe(const Frame& frame, const std::function<void()>& draw) {
    Slot& slot = slots_[frame.slot];
    if (slot.probes == mostProbes) {
        throw Error{"a frame has more probes than there are queries. Raise Visibility::mostProbes."};
    }
    frame.commands.beginQuery(*slot.pool, slot.probes);
    draw();
    frame.commands.endQuery(*slot.pool, slot.probes);
    ++slot.probes;
}

void Visibility::beginFrame(const Frame& frame) {
    // With eWithAvailability, each result is followed by a number that says whether it is there.
    struct Answer {
        std::uint64_t samples = 0;
        std::uint64_t available = 0;
    };
    Slot& slot = slots_[frame.slot];
    if (slot.probes > 0) {
        using enum vk::QueryResultFlagBits;
        // eNotReady only means that some are missing, so the call's own result is of no use.
        const auto [result, answers] = slot.pool.getResults<Answer>(
            0, slot.probes, slot.probes * sizeof(Answer), sizeof(Answer), e64 | eWithAvailability);
        int known = 0;
        int visible = 0;
        for (const Answer& answer : answers) {
            if (answer.available != 0) {
                ++known;
                visible += answer.samples != 0 ? 1 : 0;
            }
        }
        if (known > 0) {
            share_ = static_cast<float>(visible) / static_cast<float>(known);
        }
    }
    slot.probes = 0;
    frame.commands.resetQueryPool(*slot.pool, 0, mostProbes);
}

} // namespace steps
