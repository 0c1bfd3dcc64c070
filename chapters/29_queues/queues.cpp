#include "29_queues/queues.hpp"

#include "common/log.hpp"

#include <fmt/format.h>

#include <array>

namespace steps {

// [begin choose]
QueueChoice chooseQueues(std::span<const QueueFamily> families, const QueuePlan& plan) {
    const QueueId main{.family = plan.graphics, .index = 0};
    const bool hasSecond = families[plan.graphics].queueCount >= 2;
    const QueueId side = hasSecond ? QueueId{.family = plan.graphics, .index = 1} : main;
    // With no family for transfers, uploads still keep out of the main queue if they can.
    const bool hasTransferFamily = plan.transfer != plan.graphics;
    const QueueId uploads = hasTransferFamily ? QueueId{.family = plan.transfer, .index = 0} : side;
    return {.main = main, .side = side, .uploads = uploads};
}
// [end choose]

// [begin priorities]
std::vector<vk::DeviceQueueCreateInfo> addSideQueue(std::span<const vk::DeviceQueueCreateInfo> planned,
                                                    const QueueChoice& choice) {
    // Static, because Vulkan reads them after this function has returned.
    static constexpr std::array priorities{1.0f, 0.0f};
    std::vector<vk::DeviceQueueCreateInfo> infos(planned.begin(), planned.end());
    for (vk::DeviceQueueCreateInfo& info : infos) {
        if (info.queueFamilyIndex == choice.side.family && choice.side != choice.main) {
            info.setQueuePriorities(priorities); // It sets queueCount too.
        }
    }
    return infos;
}
// [end priorities]

void printQueues(const QueueChoice& choice) {
    const auto print = [](const char* job, QueueId place) {
        fmt::print("{:<10} family {}, queue {}\n", job, place.family, place.index);
    };
    print("Main view", choice.main);
    print("Minimap", choice.side);
    print("Uploads", choice.uploads);
    if (choice.side == choice.main) {
        logNotice("with no second graphics queue, the minimap shares the main one, and has no priority.");
    }
    if (choice.uploads.family == choice.main.family) {
        logNotice("with no transfer queue, uploads share a graphics queue, and need no ownership transfer.");
    }
}

} // namespace steps
