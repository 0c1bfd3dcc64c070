#pragma once

#include "05_device/gpu.hpp"

namespace steps {

struct HeapBudget {
    /// How much this process should take in all, for now.
    vk::DeviceSize budget = 0;
    vk::DeviceSize usage = 0;
};

/// Where the GPU has VK_EXT_memory_budget. It is for GpuExtras::amend.
void enableBudgets(Gpu& gpu, const DeviceRequest& request);
bool hasBudgets(const Gpu& gpu);

/// `counted` is what we know to have allocated from that heap.
HeapBudget queryBudget(const Gpu& gpu, std::uint32_t heap, vk::DeviceSize counted);

/// `usual`, halved until it fits the budget, and no less than `needed`. Nothing, where even that does not
/// fit.
std::optional<vk::DeviceSize> chooseBlockSize(vk::DeviceSize needed, vk::DeviceSize usual, HeapBudget heap);

} // namespace steps
