// Which queue does which job.
#pragma once

#include "05_device/device.hpp"

namespace steps {

// [begin choice]
struct QueuePlace {
    std::uint32_t family = 0;
    std::uint32_t index = 0;

    bool operator==(const QueuePlace&) const = default;
};

/// Any of them may be the same queue.
struct QueueChoice {
    /// The one that the frame loop submits to.
    QueuePlace main;
    /// For drawing that is less urgent. It is always of the same family as `main`.
    QueuePlace side;
    QueuePlace uploads;
};
// [end choice]

/// A queue for each job, as far as the GPU has them.
QueueChoice chooseQueues(std::span<const QueueFamily> families, const QueuePlan& plan);

/// Chapter 05's `planned` queues, and the side queue too, where that is one of its own.
std::vector<vk::DeviceQueueCreateInfo> addSideQueue(std::span<const vk::DeviceQueueCreateInfo> planned,
                                                    const QueueChoice& choice);

/// Prints where each job runs, with a notice for each that has to share a queue.
void printQueues(const QueueChoice& choice);

} // namespace steps
