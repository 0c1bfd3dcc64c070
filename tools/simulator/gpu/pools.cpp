// Descriptor pools that hold what they were made for, and no more. Software drivers allocate without
// counting.
#include "helpers.hpp"
#include "report.hpp"
#include "settings.hpp"

namespace steps::simulator {
namespace {

/// A count for each type of descriptor, and under `wholeSets` one for the sets themselves.
using Counts = std::map<VkDescriptorType, std::int64_t>;
constexpr VkDescriptorType wholeSets = VK_DESCRIPTOR_TYPE_MAX_ENUM;

struct SetLayout {
    Counts counts{{wholeSets, 1}};
    /// The binding whose count is given at allocation.
    std::optional<VkDescriptorType> variable;
};

struct Pool {
    Counts room;
    std::map<VkDescriptorSet, Counts> sets;

    void takeBack(const Counts& counts) {
        for (const auto& [type, count] : counts) {
            room[type] += count;
        }
    }
};

const Dispatch& belowPools(VkDevice device) {
    return stackOf(device).below(Stage::pools);
}

VKAPI_ATTR VkResult VKAPI_CALL createSetLayout(VkDevice device, const VkDescriptorSetLayoutCreateInfo* info,
                                               const VkAllocationCallbacks* allocator,
                                               VkDescriptorSetLayout* handle) {
    const VkResult result = belowPools(device).vkCreateDescriptorSetLayout(device, info, allocator, handle);
    if (result != VK_SUCCESS) {
        return result;
    }
    const auto* flags = findInChain<VkDescriptorSetLayoutBindingFlagsCreateInfo>(
        info->pNext, VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_BINDING_FLAGS_CREATE_INFO);
    SetLayout& layout = remember<SetLayout>(&deviceOf(device), *handle);
    for (std::uint32_t index = 0; index < info->bindingCount; ++index) {
        const VkDescriptorSetLayoutBinding& binding = info->pBindings[index];
        if (flags != nullptr && index < flags->bindingCount &&
            (flags->pBindingFlags[index] & VK_DESCRIPTOR_BINDING_VARIABLE_DESCRIPTOR_COUNT_BIT) != 0) {
            layout.variable = binding.descriptorType;
        } else {
            layout.counts[binding.descriptorType] += binding.descriptorCount;
        }
    }
    return result;
}

VKAPI_ATTR VkResult VKAPI_CALL createPool(VkDevice device, const VkDescriptorPoolCreateInfo* info,
                                          const VkAllocationCallbacks* allocator, VkDescriptorPool* handle) {
    const VkResult result = belowPools(device).vkCreateDescriptorPool(device, info, allocator, handle);
    if (result == VK_SUCCESS) {
        Pool& pool = remember(&deviceOf(device), *handle, Pool{.room = {{wholeSets, info->maxSets}}});
        for (const VkDescriptorPoolSize& size : std::span{info->pPoolSizes, info->poolSizeCount}) {
            pool.room[size.type] += size.descriptorCount;
        }
    }
    return result;
}

Counts countsOf(VkDevice device, const VkDescriptorSetAllocateInfo& info, std::uint32_t index) {
    const SetLayout layout = Registry<SetLayout>::get()
                                 .copyOf(&deviceOf(device), bitsOf(info.pSetLayouts[index]))
                                 .value_or(SetLayout{});
    const auto* variable = findInChain<VkDescriptorSetVariableDescriptorCountAllocateInfo>(
        info.pNext, VK_STRUCTURE_TYPE_DESCRIPTOR_SET_VARIABLE_DESCRIPTOR_COUNT_ALLOCATE_INFO);
    Counts counts = layout.counts;
    if (layout.variable && variable != nullptr && index < variable->descriptorSetCount) {
        counts[*layout.variable] += variable->pDescriptorCounts[index];
    }
    return counts;
}

VKAPI_ATTR VkResult VKAPI_CALL allocateSets(VkDevice device, const VkDescriptorSetAllocateInfo* info,
                                            VkDescriptorSet* sets) {
    Pool& pool = *recall<Pool>(&deviceOf(device), info->descriptorPool);
    Counts room = pool.room;
    for (std::uint32_t index = 0; index < info->descriptorSetCount; ++index) {
        for (const auto& [type, count] : countsOf(device, *info, index)) {
            room[type] -= count;
            if (room[type] < 0) {
                reportHint("pool",
                           std::string{"A descriptor pool ran out of "} +
                               (type == wholeSets ? "sets" : nameOf(*findType("VkDescriptorType"), type)) +
                               '.');
                std::fill_n(sets, info->descriptorSetCount, VkDescriptorSet{});
                return VK_ERROR_OUT_OF_POOL_MEMORY;
            }
        }
    }
    const VkResult result = belowPools(device).vkAllocateDescriptorSets(device, info, sets);
    if (result == VK_SUCCESS) {
        pool.room = room;
        for (std::uint32_t index = 0; index < info->descriptorSetCount; ++index) {
            pool.sets[sets[index]] = countsOf(device, *info, index);
        }
    }
    return result;
}

VKAPI_ATTR VkResult VKAPI_CALL freeSets(VkDevice device, VkDescriptorPool handle, std::uint32_t count,
                                        const VkDescriptorSet* sets) {
    Pool& pool = *recall<Pool>(&deviceOf(device), handle);
    for (VkDescriptorSet set : std::span{sets, count}) {
        if (const auto node = pool.sets.extract(set)) {
            pool.takeBack(node.mapped());
        }
    }
    return belowPools(device).vkFreeDescriptorSets(device, handle, count, sets);
}

VKAPI_ATTR VkResult VKAPI_CALL resetPool(VkDevice device, VkDescriptorPool handle,
                                         VkDescriptorPoolResetFlags flags) {
    Pool& pool = *recall<Pool>(&deviceOf(device), handle);
    for (const auto& [set, counts] : pool.sets) {
        pool.takeBack(counts);
    }
    pool.sets.clear();
    return belowPools(device).vkResetDescriptorPool(device, handle, flags);
}

} // namespace

Hooks poolHooks() {
    if (!profile().gpu.countsDescriptors) {
        return {};
    }
    return {
        STEPS_HOOK(vkCreateDescriptorSetLayout, createSetLayout),
        STEPS_HOOK(vkCreateDescriptorPool, createPool),
        STEPS_HOOK(vkAllocateDescriptorSets, allocateSets),
        STEPS_HOOK(vkFreeDescriptorSets, freeSets),
        STEPS_HOOK(vkResetDescriptorPool, resetPool),
        STEPS_FORGET_ON(vkDestroyDescriptorSetLayout, Stage::pools, SetLayout),
        STEPS_FORGET_ON(vkDestroyDescriptorPool, Stage::pools, Pool),
    };
}

} // namespace steps::simulator
