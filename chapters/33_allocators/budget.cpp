#include "33_allocators/budget.hpp"

#include <algorithm>

namespace steps {

bool hasBudgets(const Gpu& gpu) {
    return gpu.has(memoryBudget);
}

// [begin query]
HeapBudget queryBudget(const Gpu& gpu, std::uint32_t heap, vk::DeviceSize counted) {
    if (!hasBudgets(gpu)) {
        // A guess, which leaves a fifth to the desktop and to other programs.
        return {.budget = gpu.physicalDevice.getMemoryProperties().memoryHeaps[heap].size / 5 * 4,
                .usage = counted};
    }
    using Budgets = vk::PhysicalDeviceMemoryBudgetPropertiesEXT;
    const Budgets budgets =
        gpu.physicalDevice.getMemoryProperties2<vk::PhysicalDeviceMemoryProperties2, Budgets>()
            .get<Budgets>();
    // The usage is only an estimate, and may lag behind.
    return {.budget = budgets.heapBudget[heap], .usage = std::max(budgets.heapUsage[heap], counted)};
}
// [end query]

// [begin block-size]
std::optional<vk::DeviceSize> chooseBlockSize(vk::DeviceSize needed, vk::DeviceSize usual, HeapBudget heap) {
    // A budget can shrink to below what we already have.
    const vk::DeviceSize room = heap.budget - std::min(heap.usage, heap.budget);
    if (needed > room) {
        return std::nullopt;
    }
    vk::DeviceSize size = usual;
    while (size > room) {
        size /= 2;
    }
    return std::max(size, needed);
}
// [end block-size]

} // namespace steps
