// Patterns of the Vulkan API that several stages need.
#pragma once

#include "layer.hpp"

#include <algorithm>

namespace steps::simulator {

/// The struct of this type in a pNext chain, or null.
template <typename T>
T* findInChain(const void* chain, VkStructureType type) {
    auto* link = static_cast<VkBaseOutStructure*>(const_cast<void*>(chain));
    while (link != nullptr && link->sType != type) {
        link = link->pNext;
    }
    return reinterpret_cast<T*>(link);
}

/// Answers a query that is called once for the count and again for the items.
template <typename Items, typename Out>
VkResult enumerate(const Items& items, std::uint32_t* count, Out* out) {
    const auto available = static_cast<std::uint32_t>(std::size(items));
    *count = out == nullptr ? available : std::min(*count, available);
    if (out != nullptr) {
        std::copy_n(std::begin(items), *count, out);
    }
    return *count < available ? VK_INCOMPLETE : VK_SUCCESS;
}

/// Carries a failure out of a long run of the layer's own calls. It never leaves the layer.
struct Failure {
    VkResult result;
};

inline void check(VkResult result) {
    if (result < 0) {
        throw Failure{result};
    }
}

/// Uses a type that has all the `needed` flags, and the `liked` ones too if there is such a type.
VkDeviceMemory allocate(const Device& device, const VkMemoryRequirements& requirements,
                        VkMemoryPropertyFlags needed, VkMemoryPropertyFlags liked);

VkFence createSignaledFence(const Device& device);

struct Submission {
    std::span<const VkSemaphore> waits;
    VkCommandBuffer commands{};
    VkSemaphore signal{};
    VkFence fence{};
};

/// Every part of the submission may be left out.
VkResult submit(const Device& device, VkQueue queue, const Submission& submission);

/// The result of a whole present, from its result so far and that of one more swapchain.
VkResult worseOf(VkResult first, VkResult second);

} // namespace steps::simulator
