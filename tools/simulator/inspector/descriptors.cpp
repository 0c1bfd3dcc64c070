#include "inspector/descriptors.hpp"

#include "inspector/journal.hpp"
#include "inspector/recording.hpp"
#include "resources/objects.hpp"

#include <fmt/ranges.h>

#include <ranges>

namespace steps::simulator::inspector {
namespace {

struct SetLayout {
    DescriptorSet empty;
};

struct HeldSet {
    std::shared_ptr<DescriptorSet> set;
};

struct UpdateTemplate {
    std::vector<VkDescriptorUpdateTemplateEntry> entries;
    VkPipelineBindPoint bindPoint{};
};

bool isDynamic(VkDescriptorType type) {
    return type == VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC ||
           type == VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC;
}

bool holdsBuffer(VkDescriptorType type) {
    return type == VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER || type == VK_DESCRIPTOR_TYPE_STORAGE_BUFFER ||
           isDynamic(type);
}

bool holdsTexels(VkDescriptorType type) {
    return type == VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER || type == VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER;
}

bool holdsImageOrSampler(VkDescriptorType type) {
    return type <= VK_DESCRIPTOR_TYPE_STORAGE_IMAGE || type == VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT;
}

/// `item` is whichever struct or handle that type of descriptor is given as.
Descriptor descriptorAt(VkDescriptorType type, const void* item) {
    Descriptor descriptor;
    if (holdsBuffer(type)) {
        descriptor.buffer = *static_cast<const VkDescriptorBufferInfo*>(item);
        descriptor.id = idOfHandle("VkBuffer", bitsOf(descriptor.buffer.buffer));
    } else if (holdsTexels(type)) {
        descriptor.id = idOfHandle("VkBufferView", bitsOf(*static_cast<const VkBufferView*>(item)));
    } else if (holdsImageOrSampler(type)) {
        descriptor.image = *static_cast<const VkDescriptorImageInfo*>(item);
        if (type != VK_DESCRIPTOR_TYPE_SAMPLER) {
            descriptor.id = idOfHandle("VkImageView", bitsOf(descriptor.image.imageView));
        }
        if (type <= VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER) {
            descriptor.samplerId = idOfHandle("VkSampler", bitsOf(descriptor.image.sampler));
        }
    }
    return descriptor;
}

/// An element past the end of its binding belongs to the next. A pushed set has no counts.
std::pair<DescriptorArray*, std::uint32_t> locate(DescriptorSet& set, std::uint32_t binding,
                                                  std::uint32_t element) {
    if (set.pushed) {
        return {&set.bindings[binding], element};
    }
    for (auto array = set.bindings.find(binding); array != set.bindings.end(); ++array) {
        if (element < array->second.count) {
            return {&array->second, element};
        }
        element -= array->second.count;
    }
    return {nullptr, 0};
}

void writeEntry(DescriptorSet& set, const VkDescriptorUpdateTemplateEntry& entry, const void* data) {
    const std::lock_guard lock{*set.mutex};
    // The count of an inline block is its size in bytes.
    const bool isInline = entry.descriptorType == VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK;
    for (std::uint32_t index = 0; index < (isInline ? 1 : entry.descriptorCount); ++index) {
        if (const auto [array, element] = locate(set, entry.dstBinding, entry.dstArrayElement + index);
            array) {
            array->type = entry.descriptorType;
            array->elements[isInline ? 0 : element] = descriptorAt(
                entry.descriptorType, static_cast<const char*>(data) + entry.offset + index * entry.stride);
        }
    }
}

void writeTo(DescriptorSet& set, const VkWriteDescriptorSet& write) {
    const VkDescriptorType type = write.descriptorType;
    using Items = std::pair<const void*, std::size_t>;
    const auto [items, stride] = holdsBuffer(type) ? Items{write.pBufferInfo, sizeof(VkDescriptorBufferInfo)}
                                 : holdsTexels(type) ? Items{write.pTexelBufferView, sizeof(VkBufferView)}
                                 : holdsImageOrSampler(type)
                                     ? Items{write.pImageInfo, sizeof(VkDescriptorImageInfo)}
                                     : Items{&write, 0};
    if (items != nullptr) {
        writeEntry(set, {write.dstBinding, write.dstArrayElement, write.descriptorCount, type, 0, stride},
                   items);
    }
}

void writeTo(DescriptorSet& set, const UpdateTemplate& pattern, const void* data) {
    for (const VkDescriptorUpdateTemplateEntry& entry : pattern.entries) {
        writeEntry(set, entry, data);
    }
}

std::shared_ptr<DescriptorSet> setOf(const void* dispatchable, VkDescriptorSet handle) {
    return objectOf<HeldSet>(dispatchable, handle).value_or(HeldSet{}).set;
}

void copyBetween(DescriptorSet& from, DescriptorSet& to, const VkCopyDescriptorSet& copy) {
    const std::lock_guard lock{*to.mutex};
    for (std::uint32_t index = 0; index < copy.descriptorCount; ++index) {
        const auto [source, sourceElement] = locate(from, copy.srcBinding, copy.srcArrayElement + index);
        const auto [target, targetElement] = locate(to, copy.dstBinding, copy.dstArrayElement + index);
        if (source != nullptr && target != nullptr && source->elements.contains(sourceElement)) {
            target->elements[targetElement] = source->elements[sourceElement];
        }
    }
}

VKAPI_ATTR VkResult VKAPI_CALL rememberSetLayout(VkDevice device, const VkDescriptorSetLayoutCreateInfo* info,
                                                 const VkAllocationCallbacks* allocator,
                                                 VkDescriptorSetLayout* handle) {
    const VkResult result =
        belowInspector(device).vkCreateDescriptorSetLayout(device, info, allocator, handle);
    if (result == VK_SUCCESS) {
        SetLayout& layout = remember<SetLayout>(&deviceOf(device), *handle);
        for (const VkDescriptorSetLayoutBinding& binding : std::span{info->pBindings, info->bindingCount}) {
            layout.empty.bindings[binding.binding] = {binding.descriptorType, binding.descriptorCount};
        }
    }
    return result;
}

VKAPI_ATTR VkResult VKAPI_CALL rememberSets(VkDevice device, const VkDescriptorSetAllocateInfo* info,
                                            VkDescriptorSet* handles) {
    const VkResult result = belowInspector(device).vkAllocateDescriptorSets(device, info, handles);
    for (std::uint32_t index = 0; result == VK_SUCCESS && index < info->descriptorSetCount; ++index) {
        const auto set = std::make_shared<DescriptorSet>();
        set->pushed = false;
        set->bindings =
            objectOf<SetLayout>(device, info->pSetLayouts[index]).value_or(SetLayout{}).empty.bindings;
        remember(&deviceOf(device), handles[index], HeldSet{set});
    }
    return result;
}

VKAPI_ATTR void VKAPI_CALL followUpdates(VkDevice device, std::uint32_t writeCount,
                                         const VkWriteDescriptorSet* writes, std::uint32_t copyCount,
                                         const VkCopyDescriptorSet* copies) {
    belowInspector(device).vkUpdateDescriptorSets(device, writeCount, writes, copyCount, copies);
    for (const VkWriteDescriptorSet& write : std::span{writes, writeCount}) {
        if (const auto set = setOf(device, write.dstSet)) {
            writeTo(*set, write);
        }
    }
    for (const VkCopyDescriptorSet& copy : std::span{copies, copyCount}) {
        if (const auto from = setOf(device, copy.srcSet), to = setOf(device, copy.dstSet); from && to) {
            copyBetween(*from, *to, copy);
        }
    }
}

VKAPI_ATTR VkResult VKAPI_CALL rememberTemplate(VkDevice device,
                                                const VkDescriptorUpdateTemplateCreateInfo* info,
                                                const VkAllocationCallbacks* allocator,
                                                VkDescriptorUpdateTemplate* handle) {
    const VkResult result =
        belowInspector(device).vkCreateDescriptorUpdateTemplate(device, info, allocator, handle);
    if (result == VK_SUCCESS) {
        const std::span entries{info->pDescriptorUpdateEntries, info->descriptorUpdateEntryCount};
        remember(&deviceOf(device), *handle,
                 UpdateTemplate{{entries.begin(), entries.end()}, info->pipelineBindPoint});
    }
    return result;
}

VKAPI_ATTR void VKAPI_CALL followTemplate(VkDevice device, VkDescriptorSet handle,
                                          VkDescriptorUpdateTemplate pattern, const void* data) {
    belowInspector(device).vkUpdateDescriptorSetWithTemplate(device, handle, pattern, data);
    if (const auto set = setOf(device, handle)) {
        writeTo(*set, objectOf<UpdateTemplate>(device, pattern).value_or(UpdateTemplate{}), data);
    }
}

void bindSets(VkCommandBuffer commands, VkPipelineBindPoint point, std::uint32_t first,
              std::span<const VkDescriptorSet> handles, std::span<const std::uint32_t> offsets) {
    Recording* recording = recordingOf(commands);
    for (std::uint32_t index = 0; recording != nullptr && index < handles.size(); ++index) {
        BoundSet bound{setOf(commands, handles[index])};
        if (!bound.set) {
            continue;
        }
        for (const auto& [binding, array] : bound.set->bindings) {
            if (isDynamic(array.type) && array.count > 0 && array.count <= offsets.size()) {
                bound.dynamicOffsets[binding] = offsets.front();
                offsets = offsets.subspan(array.count);
            }
        }
        recording->bindings[point].sets[first + index] = bound;
    }
}

/// Earlier draws keep the set as it was, so each push makes a new one.
DescriptorSet& pushedSet(Recording& recording, VkPipelineBindPoint point, std::uint32_t number) {
    std::shared_ptr<DescriptorSet>& set = recording.bindings[point].sets[number].set;
    set = set && set->pushed ? std::make_shared<DescriptorSet>(*set) : std::make_shared<DescriptorSet>();
    return *set;
}

void pushSet(VkCommandBuffer commands, VkPipelineBindPoint point, std::uint32_t number,
             std::span<const VkWriteDescriptorSet> writes) {
    if (Recording* recording = recordingOf(commands)) {
        DescriptorSet& set = pushedSet(*recording, point, number);
        for (const VkWriteDescriptorSet& write : writes) {
            writeTo(set, write);
        }
    }
}

VKAPI_ATTR void VKAPI_CALL followBind(VkCommandBuffer commands, VkPipelineBindPoint point,
                                      VkPipelineLayout layout, std::uint32_t first, std::uint32_t count,
                                      const VkDescriptorSet* sets, std::uint32_t offsetCount,
                                      const std::uint32_t* offsets) {
    belowInspector(commands).vkCmdBindDescriptorSets(commands, point, layout, first, count, sets, offsetCount,
                                                     offsets);
    bindSets(commands, point, first, {sets, count}, {offsets, offsetCount});
}

VKAPI_ATTR void VKAPI_CALL followPush(VkCommandBuffer commands, VkPipelineBindPoint point,
                                      VkPipelineLayout layout, std::uint32_t number, std::uint32_t count,
                                      const VkWriteDescriptorSet* writes) {
    belowInspector(commands).vkCmdPushDescriptorSetKHR(commands, point, layout, number, count, writes);
    pushSet(commands, point, number, {writes, count});
}

VKAPI_ATTR void VKAPI_CALL followPushedTemplate(VkCommandBuffer commands, VkDescriptorUpdateTemplate handle,
                                                VkPipelineLayout layout, std::uint32_t number,
                                                const void* data) {
    belowInspector(commands).vkCmdPushDescriptorSetWithTemplateKHR(commands, handle, layout, number, data);
    Recording* recording = recordingOf(commands);
    if (const auto pattern = objectOf<UpdateTemplate>(commands, handle); pattern && recording != nullptr) {
        writeTo(pushedSet(*recording, pattern->bindPoint, number), *pattern, data);
    }
}

#ifdef VK_VERSION_1_4
std::vector<VkPipelineBindPoint> bindPointsOf(VkShaderStageFlags stages) {
    constexpr VkShaderStageFlags graphics =
        VK_SHADER_STAGE_ALL_GRAPHICS | VK_SHADER_STAGE_TASK_BIT_EXT | VK_SHADER_STAGE_MESH_BIT_EXT;
    std::vector<VkPipelineBindPoint> points;
    for (const auto& [mask, point] : std::map<VkShaderStageFlags, VkPipelineBindPoint>{
             {graphics, VK_PIPELINE_BIND_POINT_GRAPHICS},
             {VK_SHADER_STAGE_COMPUTE_BIT, VK_PIPELINE_BIND_POINT_COMPUTE},
             {VK_SHADER_STAGE_RAYGEN_BIT_KHR, VK_PIPELINE_BIND_POINT_RAY_TRACING_KHR}}) {
        if ((stages & mask) != 0) {
            points.push_back(point);
        }
    }
    return points;
}

VKAPI_ATTR void VKAPI_CALL followBind2(VkCommandBuffer commands, const VkBindDescriptorSetsInfo* info) {
    belowInspector(commands).vkCmdBindDescriptorSets2(commands, info);
    for (const VkPipelineBindPoint point : bindPointsOf(info->stageFlags)) {
        bindSets(commands, point, info->firstSet, {info->pDescriptorSets, info->descriptorSetCount},
                 {info->pDynamicOffsets, info->dynamicOffsetCount});
    }
}

VKAPI_ATTR void VKAPI_CALL followPush2(VkCommandBuffer commands, const VkPushDescriptorSetInfo* info) {
    belowInspector(commands).vkCmdPushDescriptorSet2(commands, info);
    for (const VkPipelineBindPoint point : bindPointsOf(info->stageFlags)) {
        pushSet(commands, point, info->set, {info->pDescriptorWrites, info->descriptorWriteCount});
    }
}
#endif

} // namespace

std::string DescriptorSet::json(Ids& mentioned) const {
    constexpr std::size_t mostListed = 64;
    const std::lock_guard lock{*mutex};
    std::vector<std::string> arrays;
    for (const auto& [binding, array] : bindings) {
        std::vector<std::string> elements;
        for (const auto& [index, descriptor] : array.elements | std::views::take(mostListed)) {
            mentioned.insert(mentioned.end(), {descriptor.id, descriptor.samplerId});
            const char* layout = nameOf(*findType("VkImageLayout"), descriptor.image.imageLayout);
            elements.push_back(
                fmt::format(R"({{"index":{},"object":{},"sampler":{},"layout":"{}","offset":{},"range":{}}})",
                            index, descriptor.id, descriptor.samplerId, layout != nullptr ? layout : "",
                            descriptor.buffer.offset, descriptor.buffer.range));
        }
        const char* type = nameOf(*findType("VkDescriptorType"), array.type);
        arrays.push_back(fmt::format(R"({{"binding":{},"type":"{}","written":{},"elements":[{}]}})", binding,
                                     type != nullptr ? type : "", array.elements.size(),
                                     fmt::join(elements, ",")));
    }
    return fmt::format(R"({{"pushed":{},"bindings":[{}]}})", pushed, fmt::join(arrays, ","));
}

Hooks descriptorHooks() {
    return {
        STEPS_HOOK(vkCreateDescriptorSetLayout, rememberSetLayout),
        STEPS_FORGET_ON(vkDestroyDescriptorSetLayout, Stage::inspector, SetLayout),
        STEPS_HOOK(vkAllocateDescriptorSets, rememberSets),
        STEPS_HOOK(vkUpdateDescriptorSets, followUpdates),
        STEPS_HOOK(vkCreateDescriptorUpdateTemplate, rememberTemplate),
        STEPS_FORGET_ON(vkDestroyDescriptorUpdateTemplate, Stage::inspector, UpdateTemplate),
        STEPS_HOOK(vkUpdateDescriptorSetWithTemplate, followTemplate),
        STEPS_HOOK(vkCmdBindDescriptorSets, followBind),
        STEPS_HOOK(vkCmdPushDescriptorSetKHR, followPush),
        STEPS_HOOK(vkCmdPushDescriptorSetWithTemplateKHR, followPushedTemplate),
#ifdef VK_VERSION_1_4
        STEPS_HOOK(vkCmdBindDescriptorSets2, followBind2),
        STEPS_HOOK(vkCmdPushDescriptorSet2, followPush2),
#endif
    };
}

} // namespace steps::simulator::inspector
