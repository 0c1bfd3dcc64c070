// The uses of draws and dispatches: attachments, vertex input and descriptors.
#include "helpers.hpp"
#include "resources/attachments.hpp"
#include "resources/uses.hpp"

#include <utility>

namespace steps::simulator {
namespace {

constexpr std::size_t graphics = VK_PIPELINE_BIND_POINT_GRAPHICS;
constexpr std::size_t compute = VK_PIPELINE_BIND_POINT_COMPUTE;

struct SetContents {
    VkDescriptorPool pool{};
    std::map<std::uint32_t, Uses> bindings;
    /// Shaders pick from an array as they please, so nothing in one is surely used.
    std::set<std::uint32_t> arrays;
};

/// Update-after-bind lets one thread write a set while another binds it.
std::mutex setsMutex;

Uses usesIn(const void* owner, const VkWriteDescriptorSet& write) {
    const auto buffer = [&](Access access, bool isDynamic) {
        const VkDescriptorBufferInfo& info = *write.pBufferInfo;
        return bufferUse(owner, access, info.buffer, info.offset,
                         isDynamic ? std::nullopt : std::optional{info.range});
    };
    switch (write.descriptorType) {
    case VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER:
    case VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE:
        return viewUse(owner, Access::read, write.pImageInfo->imageView);
    case VK_DESCRIPTOR_TYPE_STORAGE_IMAGE:
        return viewUse(owner, Access::storage, write.pImageInfo->imageView);
    case VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER:
    case VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC:
        return buffer(Access::read, write.descriptorType == VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC);
    case VK_DESCRIPTOR_TYPE_STORAGE_BUFFER:
    case VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC:
        return buffer(Access::storage, write.descriptorType == VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC);
    default:
        return {};
    }
}

VKAPI_ATTR VkResult VKAPI_CALL noteNewSets(VkDevice device, const VkDescriptorSetAllocateInfo* info,
                                           VkDescriptorSet* sets) {
    const VkResult result = belowUses(device).vkAllocateDescriptorSets(device, info, sets);
    for (std::uint32_t index = 0; result == VK_SUCCESS && index < info->descriptorSetCount; ++index) {
        remember(&deviceOf(device), sets[index], SetContents{.pool = info->descriptorPool});
    }
    return result;
}

VKAPI_ATTR VkResult VKAPI_CALL forgetSets(VkDevice device, VkDescriptorPool pool, std::uint32_t count,
                                          const VkDescriptorSet* sets) {
    for (VkDescriptorSet set : std::span{sets, count}) {
        forget<SetContents>(&deviceOf(device), set);
    }
    return belowUses(device).vkFreeDescriptorSets(device, pool, count, sets);
}

template <auto Function, typename Result, typename Last>
VKAPI_ATTR Result VKAPI_CALL forgetPoolSets(VkDevice device, VkDescriptorPool pool, Last last) {
    Registry<SetContents>::get().removeIf(&deviceOf(device),
                                          [&](const SetContents& set) { return set.pool == pool; });
    return (belowUses(device).*Function)(device, pool, last);
}

/// For a set that is updated in a way that is not followed here.
void stopFollowing(VkDevice device, VkDescriptorSet set) {
    const std::lock_guard lock{setsMutex};
    forget<SetContents>(&deviceOf(device), set);
}

VKAPI_ATTR void VKAPI_CALL noteUpdates(VkDevice device, std::uint32_t writeCount,
                                       const VkWriteDescriptorSet* writes, std::uint32_t copyCount,
                                       const VkCopyDescriptorSet* copies) {
    for (const VkWriteDescriptorSet& write : std::span{writes, writeCount}) {
        const std::lock_guard lock{setsMutex};
        if (SetContents* set = recall<SetContents>(&deviceOf(device), write.dstSet)) {
            if (write.descriptorCount != 1 || write.dstArrayElement > 0) {
                set->arrays.insert(write.dstBinding);
            }
            set->bindings[write.dstBinding] =
                set->arrays.contains(write.dstBinding) ? Uses{} : usesIn(device, write);
        }
    }
    for (const VkCopyDescriptorSet& copy : std::span{copies, copyCount}) {
        stopFollowing(device, copy.dstSet);
    }
    belowUses(device).vkUpdateDescriptorSets(device, writeCount, writes, copyCount, copies);
}

VKAPI_ATTR void VKAPI_CALL noteTemplateUpdate(VkDevice device, VkDescriptorSet set,
                                              VkDescriptorUpdateTemplate layout, const void* data) {
    stopFollowing(device, set);
    belowUses(device).vkUpdateDescriptorSetWithTemplate(device, set, layout, data);
}

VKAPI_ATTR void VKAPI_CALL noteSets(VkCommandBuffer commands, VkPipelineBindPoint point,
                                    VkPipelineLayout layout, std::uint32_t first, std::uint32_t count,
                                    const VkDescriptorSet* sets, std::uint32_t offsetCount,
                                    const std::uint32_t* offsets) {
    for (VkDescriptorSet handle : std::span{sets, point <= compute ? count : 0}) {
        const std::lock_guard lock{setsMutex};
        const SetContents set = objectOf<SetContents>(commands, handle).value_or(SetContents{});
        for (const auto& [binding, uses] : set.bindings) {
            append(recordingOf(commands).bound.at(point), uses);
        }
    }
    belowUses(commands).vkCmdBindDescriptorSets(commands, point, layout, first, count, sets, offsetCount,
                                                offsets);
}

template <auto Bind, typename... Rest>
VKAPI_ATTR void VKAPI_CALL noteVertices(VkCommandBuffer commands, std::uint32_t first, std::uint32_t count,
                                        const VkBuffer* buffers, const VkDeviceSize* offsets, Rest... rest) {
    for (std::uint32_t index = 0; index < count; ++index) {
        append(recordingOf(commands).bound[graphics],
               bufferUse(commands, Access::read, buffers[index], offsets[index]));
    }
    (belowUses(commands).*Bind)(commands, first, count, buffers, offsets, rest...);
}

VKAPI_ATTR void VKAPI_CALL noteIndices(VkCommandBuffer commands, VkBuffer buffer, VkDeviceSize offset,
                                       VkIndexType type) {
    append(recordingOf(commands).bound[graphics], bufferUse(commands, Access::read, buffer, offset));
    belowUses(commands).vkCmdBindIndexBuffer(commands, buffer, offset, type);
}

template <auto Run, std::size_t Point, typename... Rest>
VKAPI_ATTR void VKAPI_CALL useBound(VkCommandBuffer commands, Rest... rest) {
    Recording& recording = recordingOf(commands);
    append(recording.uses, std::exchange(recording.bound[Point], {}));
    (belowUses(commands).*Run)(commands, rest...);
}

template <auto Run, std::size_t Point, typename... Rest>
VKAPI_ATTR void VKAPI_CALL useIndirect(VkCommandBuffer commands, VkBuffer buffer, VkDeviceSize offset,
                                       Rest... rest) {
    append(recordingOf(commands).uses, bufferUse(commands, Access::read, buffer, offset));
    useBound<Run, Point>(commands, buffer, offset, rest...);
}

template <auto Begin, typename Info, typename... Rest>
VKAPI_ATTR void VKAPI_CALL notePass(VkCommandBuffer commands, const Info* info, Rest... rest) {
    Uses& uses = recordingOf(commands).uses;
    for (const Attachment& attachment : passOf(commands, *info).attachments) {
        append(uses, attachment.loaded != 0 ? viewUse(commands, Access::read, attachment.view) : Uses{});
        append(uses, viewUse(commands, Access::write, attachment.view));
    }
    (belowUses(commands).*Begin)(commands, info, rest...);
}

} // namespace

Hooks shaderUseHooks() {
    return {
        STEPS_HOOK(vkAllocateDescriptorSets, noteNewSets),
        STEPS_HOOK(vkFreeDescriptorSets, forgetSets),
        STEPS_HOOK(vkResetDescriptorPool, forgetPoolSets<&Dispatch::vkResetDescriptorPool>),
        STEPS_HOOK(vkDestroyDescriptorPool, forgetPoolSets<&Dispatch::vkDestroyDescriptorPool>),
        STEPS_HOOK(vkUpdateDescriptorSets, noteUpdates),
        STEPS_HOOK(vkUpdateDescriptorSetWithTemplate, noteTemplateUpdate),
        STEPS_HOOK(vkCmdBindDescriptorSets, noteSets),
        STEPS_HOOK(vkCmdBindVertexBuffers, noteVertices<&Dispatch::vkCmdBindVertexBuffers>),
        STEPS_HOOK(vkCmdBindVertexBuffers2, noteVertices<&Dispatch::vkCmdBindVertexBuffers2>),
        STEPS_HOOK(vkCmdBindIndexBuffer, noteIndices),
        STEPS_HOOK(vkCmdDraw, (useBound<&Dispatch::vkCmdDraw, graphics>)),
        STEPS_HOOK(vkCmdDrawIndexed, (useBound<&Dispatch::vkCmdDrawIndexed, graphics>)),
        STEPS_HOOK(vkCmdDispatch, (useBound<&Dispatch::vkCmdDispatch, compute>)),
        STEPS_HOOK(vkCmdDrawIndirect, (useIndirect<&Dispatch::vkCmdDrawIndirect, graphics>)),
        STEPS_HOOK(vkCmdDrawIndexedIndirect, (useIndirect<&Dispatch::vkCmdDrawIndexedIndirect, graphics>)),
        STEPS_HOOK(vkCmdDispatchIndirect, (useIndirect<&Dispatch::vkCmdDispatchIndirect, compute>)),
        STEPS_HOOK(vkCmdBeginRenderPass, notePass<&Dispatch::vkCmdBeginRenderPass>),
        STEPS_HOOK(vkCmdBeginRenderPass2, notePass<&Dispatch::vkCmdBeginRenderPass2>),
        STEPS_HOOK(vkCmdBeginRendering, notePass<&Dispatch::vkCmdBeginRendering>),
    };
}

} // namespace steps::simulator
