// Submitting to a queue, and making another wait for that.
#pragma once

#include "07_commands/commands.hpp"
#include "29_queues/queues.hpp"

namespace steps {

// [begin milestone]
/// A timeline semaphore and a value. It marks the end of one batch, which signals that value.
struct TimelinePoint {
    vk::Semaphore timeline;
    std::uint64_t value = 0;

    [[nodiscard]] vk::SemaphoreSubmitInfo at(vk::PipelineStageFlags2 stages) const {
        return {.semaphore = timeline, .value = value, .stageMask = stages};
    }
};
// [end milestone]

/// Sends batches to one queue, and counts them on a timeline of its own. The device needs timelineSemaphores,
/// and has to be idle when this is destroyed. No other thread may use the queue during a submit().
class Submitter {
public:
    /// `slot` indexes whatever the caller keeps for each batch in flight. The GPU has finished with it.
    using SlotRecorder = std::function<void(const vk::raii::CommandBuffer& commands, std::size_t slot)>;

    /// It has at least one slot.
    Submitter(const Gpu& gpu, QueueId place, std::size_t slots);

    [[nodiscard]] std::uint32_t family() const { return family_; }
    [[nodiscard]] std::size_t slots() const { return commands_.size(); }

    /// It blocks only while every slot is in flight.
    TimelinePoint submit(const SlotRecorder& record, const std::optional<vk::SemaphoreSubmitInfo>& wait = {});

private:
    const Gpu& gpu_;
    std::uint32_t family_;
    vk::raii::Queue queue_;
    vk::raii::Semaphore timeline_;
    std::vector<Commands> commands_;
    std::uint64_t submitted_ = 0;
};

/// Submits a wait with no commands. Everything that is submitted to the queue later waits too, at the wait's
/// stages. The CPU does not block.
void submitWait(const vk::raii::Queue& queue, const vk::SemaphoreSubmitInfo& wait);

} // namespace steps
