// Which queue does which job.
#pragma once

#include "05_device/device.hpp"

namespace steps {

// [begin choice]
struct QueueId {
    std::uint32_t family = 0;
    std::uint32_t index = 0;

    bool operator==(const QueueId&) const = default;
};

/// Any of them may be the same queue.
struct QueueChoice {
    /// The queue that the frame loop submits to.
    QueueId main;
    /// For drawing that is less urgent. It is always of the same family as `main`.
    QueueId side;
    QueueId uploads;
};
// [end choice]

/// Gives each job a queue of its own. Jobs share a queue where the GPU has too few.
QueueChoice chooseQueues(std::span<const QueueFamily> families, const QueuePlan& plan);

/// Returns chapter 05's `planned` queues, with a second graphics queue if the choice has a separate side
/// queue.
std::vector<vk::DeviceQueueCreateInfo> addSideQueue(std::span<const vk::DeviceQueueCreateInfo> planned,
                                                    const QueueChoice& choice);

/// Prints where each job runs, with a notice for each that has to share a queue.
void printQueues(const QueueChoice& choice);

} // namespace steps
