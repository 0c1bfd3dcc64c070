// A call that is made to fail does nothing. display.cpp has those that do something all the same.
#include "faults/plan.hpp"
#include "layer.hpp"

#include <algorithm>

namespace steps::simulator {
namespace {

// These three kinds of creation have to leave null handles behind.
template <typename Info>
void clearOutputs(VkPipelineCache, std::uint32_t count, const Info*, const VkAllocationCallbacks*,
                  VkPipeline* out) {
    std::fill_n(out, count, VkPipeline{});
}

void clearOutputs(const VkCommandBufferAllocateInfo* info, VkCommandBuffer* out) {
    std::fill_n(out, info->commandBufferCount, VkCommandBuffer{});
}

void clearOutputs(const VkDescriptorSetAllocateInfo* info, VkDescriptorSet* out) {
    std::fill_n(out, info->descriptorSetCount, VkDescriptorSet{});
}

template <auto Function, std::size_t Slot, typename Handle, typename... Rest>
VKAPI_ATTR VkResult VKAPI_CALL callOrFail(Handle handle, Rest... rest) {
    const VkResult fault = plannedResult(Slot, handle);
    if (fault == VK_SUCCESS) {
        return (stackOf(handle).below(Stage::faults).*Function)(handle, rest...);
    }
    if constexpr (requires { clearOutputs(rest...); }) {
        clearOutputs(rest...);
    }
    return fault;
}

} // namespace

Hooks faultHooks() {
    if (settings().faults.empty()) {
        return {};
    }
    // vkCreateInstance is among them, but is never called through a stack: layer.cpp fails it.
#define STEPS_OR_FAIL(name) STEPS_HOOK(name, (callOrFail<&Dispatch::name, offsetof(Dispatch, name)>)),
    return joined({STEPS_EACH_FALLIBLE_FUNCTION(STEPS_OR_FAIL)}, displayFaultHooks());
}

} // namespace steps::simulator
