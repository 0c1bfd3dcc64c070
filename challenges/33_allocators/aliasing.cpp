#include "challenge/aliasing.hpp"

#include "common/error.hpp"

#include <algorithm>
#include <map>
#include <numeric>

namespace steps {

MemoryPlan planMemory(std::span<const TransientNeeds> images) {
    std::vector<std::size_t> order(images.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater{},
                             [&](std::size_t index) { return images[index].requirements.size; });

    MemoryPlan plan{.whole = {.memoryTypeBits = ~0u}, .offsets = std::vector<vk::DeviceSize>(images.size())};
    // By offset, so that one walk through them finds the lowest place.
    std::multimap<vk::DeviceSize, TransientNeeds> placed;
    for (const std::size_t index : order) {
        const auto& [needs, lifetime] = images[index];
        vk::DeviceSize offset = 0;
        for (const auto& [start, other] : placed) {
            const bool atSameTime =
                lifetime.first <= other.lifetime.last && other.lifetime.first <= lifetime.last;
            if (atSameTime && start < offset + needs.size) {
                offset = std::max(offset, alignUp(start + other.requirements.size, needs.alignment));
            }
        }
        placed.emplace(offset, images[index]);
        plan.offsets[index] = offset;
        plan.whole.size = std::max(plan.whole.size, offset + needs.size);
        plan.whole.memoryTypeBits &= needs.memoryTypeBits;
    }
    if (plan.whole.memoryTypeBits == 0) {
        throw Unsupported{"no memory type suits all of these images. Put them in separate allocations."};
    }
    return plan;
}

Memory bindAliased(const Gpu& gpu, std::span<const TransientImage> images) {
    std::vector<TransientNeeds> needs;
    needs.reserve(images.size());
    for (const TransientImage& image : images) {
        needs.push_back({.requirements = image.handle.getMemoryRequirements(), .lifetime = image.lifetime});
    }
    const MemoryPlan plan = planMemory(needs);
    Memory memory{gpu, plan.whole, gpuOnly};
    for (std::size_t index = 0; index < images.size(); ++index) {
        images[index].handle.bindMemory(memory.handle(), plan.offsets[index]);
    }
    return memory;
}

} // namespace steps
