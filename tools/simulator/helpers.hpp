// Patterns of the Vulkan API that several stages need.
#pragma once

#include "layer.hpp"
#include "registry.hpp"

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

/// The loader passes a layer what it needs in the pNext chain, in several structs of one type.
template <typename Info>
Info& loaderInfo(const void* chain, VkStructureType type, VkLayerFunction function) {
    Info* info = findInChain<Info>(chain, type);
    return info->function == function ? *info : loaderInfo<Info>(info->pNext, type, function);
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

/// The same, where each item goes into a member of a larger struct.
template <typename Item, typename Out>
VkResult enumerate(const std::vector<Item>& items, std::uint32_t* count, Out* out, Item Out::* member) {
    std::vector<Item> plain(items.size());
    const VkResult result = enumerate(items, count, out != nullptr ? plain.data() : nullptr);
    for (std::uint32_t index = 0; out != nullptr && index < *count; ++index) {
        out[index].*member = plain[index];
    }
    return result;
}

/// Makes both calls of such a query. A failure gives no items.
template <typename Item, typename Query, typename... First>
std::vector<Item> listOf(Query query, First... first) {
    std::uint32_t count = 0;
    query(first..., &count, nullptr);
    std::vector<Item> items(count);
    query(first..., &count, items.data());
    items.resize(std::min<std::size_t>(count, items.size()));
    return items;
}

/// Whether the description of an instance or a device names this extension.
template <typename Info>
bool enables(const Info& info, std::string_view extension) {
    return std::ranges::count(std::span{info.ppEnabledExtensionNames, info.enabledExtensionCount},
                              extension) > 0;
}

/// The hook for a vkDestroy function, in a stage that keeps a `State` for each such object.
template <Stage Here, auto Destroy, typename State, typename Handle>
VKAPI_ATTR void VKAPI_CALL forgetAndDestroy(VkDevice device, Handle handle,
                                            const VkAllocationCallbacks* allocator) {
    forget<State>(&deviceOf(device), handle);
    (stackOf(device).below(Here).*Destroy)(device, handle, allocator);
}

#define STEPS_FORGET_ON(name, stage, State)                                                                  \
    STEPS_HOOK(name, (forgetAndDestroy<stage, &Dispatch::name, State>))

/// The two hooks for a stage that keeps a `State` for each command buffer, with a member `pool`.
template <Stage Here, typename State>
VKAPI_ATTR void VKAPI_CALL forgetAndFreeCommands(VkDevice device, VkCommandPool pool, std::uint32_t count,
                                                 const VkCommandBuffer* buffers) {
    for (VkCommandBuffer commands : std::span{buffers, count}) {
        forget<State>(&deviceOf(device), commands);
    }
    stackOf(device).below(Here).vkFreeCommandBuffers(device, pool, count, buffers);
}

template <Stage Here, typename State>
VKAPI_ATTR void VKAPI_CALL forgetCommandsAndDestroyPool(VkDevice device, VkCommandPool pool,
                                                        const VkAllocationCallbacks* allocator) {
    Registry<State>::get().removeIf(&deviceOf(device),
                                    [&](const State& state) { return state.pool == pool; });
    stackOf(device).below(Here).vkDestroyCommandPool(device, pool, allocator);
}

#define STEPS_FORGET_WITH_COMMANDS(stage, State)                                                             \
    STEPS_HOOK(vkFreeCommandBuffers, (forgetAndFreeCommands<stage, State>)),                                 \
        STEPS_HOOK(vkDestroyCommandPool, (forgetCommandsAndDestroyPool<stage, State>))

/// Of a stage that a shader object can have.
constexpr VkPipelineBindPoint bindPointOf(VkShaderStageFlagBits stage) {
    return stage == VK_SHADER_STAGE_COMPUTE_BIT ? VK_PIPELINE_BIND_POINT_COMPUTE
                                                : VK_PIPELINE_BIND_POINT_GRAPHICS;
}

/// As the program sees them.
VkPhysicalDeviceLimits limitsOf(VkPhysicalDevice gpu);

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

/// A change of layout that waits for all earlier work, and that all later work waits for.
void recordFullBarrier(const Dispatch& vk, VkCommandBuffer commands, VkImage image,
                       const VkImageSubresourceRange& range, VkImageLayout from, VkImageLayout to);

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
