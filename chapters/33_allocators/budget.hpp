#pragma once

#include "05_device/gpu.hpp"

namespace steps {

struct HeapBudget {
    /// How much this process should take in all, for now.
    vk::DeviceSize budget = 0;
    vk::DeviceSize usage = 0;
};

/// Ask for it in GpuExtras::optional. Without it, queryBudget() has to guess.
inline const FeatureSet memoryBudget{
    .name = VK_EXT_MEMORY_BUDGET_EXTENSION_NAME,
    .extensions = {VK_EXT_MEMORY_BUDGET_EXTENSION_NAME},
};

bool hasBudgets(const Gpu& gpu);

/// The budget and usage of one heap. `counted` is what we know that we have allocated from it.
HeapBudget queryBudget(const Gpu& gpu, std::uint32_t heap, vk::DeviceSize counted);

/// The size of a new block: `usual`, halved until it fits the budget, but at least `needed`. It returns
/// nothing if even `needed` does not fit.
std::optional<vk::DeviceSize> chooseBlockSize(vk::DeviceSize needed, vk::DeviceSize usual, HeapBudget heap);

} // namespace steps
