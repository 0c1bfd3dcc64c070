// The uses of draws and dispatches: attachments, vertex input and descriptors.
#include "helpers.hpp"
#include "resources/attachments.hpp"
#include "resources/hazards.hpp"

#include <utility>

namespace steps::simulator {
namespace {

constexpr std::size_t graphics = VK_PIPELINE_BIND_POINT_GRAPHICS;
constexpr std::size_t compute = VK_PIPELINE_BIND_POINT_COMPUTE;
constexpr std::size_t rays = 2;

/// In the order of those three.
constexpr std::array<VkShaderStageFlags, 3> shaderStages{
    VK_SHADER_STAGE_ALL_GRAPHICS | VK_SHADER_STAGE_TASK_BIT_EXT | VK_SHADER_STAGE_MESH_BIT_EXT,
    VK_SHADER_STAGE_COMPUTE_BIT,
    VK_SHADER_STAGE_RAYGEN_BIT_KHR | VK_SHADER_STAGE_ANY_HIT_BIT_KHR | VK_SHADER_STAGE_CLOSEST_HIT_BIT_KHR |
        VK_SHADER_STAGE_MISS_BIT_KHR | VK_SHADER_STAGE_INTERSECTION_BIT_KHR |
        VK_SHADER_STAGE_CALLABLE_BIT_KHR,
};
constexpr std::array bindPoints{VK_PIPELINE_BIND_POINT_GRAPHICS, VK_PIPELINE_BIND_POINT_COMPUTE,
                                VK_PIPELINE_BIND_POINT_RAY_TRACING_KHR};
constexpr std::array<VkPipelineStageFlags2, 3> writingStages{
    VK_PIPELINE_STAGE_2_ALL_GRAPHICS_BIT | VK_PIPELINE_STAGE_2_PRE_RASTERIZATION_SHADERS_BIT |
        VK_PIPELINE_STAGE_2_VERTEX_SHADER_BIT | VK_PIPELINE_STAGE_2_TESSELLATION_CONTROL_SHADER_BIT |
        VK_PIPELINE_STAGE_2_TESSELLATION_EVALUATION_SHADER_BIT | VK_PIPELINE_STAGE_2_GEOMETRY_SHADER_BIT |
        VK_PIPELINE_STAGE_2_TASK_SHADER_BIT_EXT | VK_PIPELINE_STAGE_2_MESH_SHADER_BIT_EXT |
        VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT | VK_PIPELINE_STAGE_2_TRANSFORM_FEEDBACK_BIT_EXT,
    VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT,
    VK_PIPELINE_STAGE_2_RAY_TRACING_SHADER_BIT_KHR,
};
constexpr VkAccessFlags2 shaderWrites = VK_ACCESS_2_SHADER_WRITE_BIT | VK_ACCESS_2_SHADER_STORAGE_WRITE_BIT |
                                        VK_ACCESS_2_TRANSFORM_FEEDBACK_WRITE_BIT_EXT |
                                        VK_ACCESS_2_TRANSFORM_FEEDBACK_COUNTER_WRITE_BIT_EXT;

VkShaderStageFlags stagesAt(VkPipelineBindPoint point) {
    const std::size_t index =
        point == VK_PIPELINE_BIND_POINT_RAY_TRACING_KHR ? rays : static_cast<std::size_t>(point);
    return index < shaderStages.size() ? shaderStages[index] : 0;
}

/// The bindings of a push add to those that the set has.
void bindUses(VkCommandBuffer commands, VkShaderStageFlags stages, std::uint32_t set,
              const std::map<std::uint32_t, Uses>& bindings, bool isPushed = false) {
    Recording& recording = recordingOf(commands);
    for (std::size_t point = 0; point < shaderStages.size(); ++point) {
        if ((stages & shaderStages[point]) == 0) {
            continue;
        }
        for (const auto& [binding, uses] : bindings) {
            append(recording.bound[point], uses);
        }
        if (recording.hazards) {
            std::map<std::uint32_t, Uses>& bound = recording.hazards->sets[bindPoints[point]][set];
            std::map<std::uint32_t, Uses> before = std::exchange(bound, bindings);
            if (isPushed) {
                bound.merge(before);
            }
        }
    }
}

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
    case VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT:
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

void bindSets(VkCommandBuffer commands, VkShaderStageFlags stages, std::uint32_t first,
              std::span<const VkDescriptorSet> sets) {
    for (VkDescriptorSet handle : sets) {
        const std::lock_guard lock{setsMutex};
        bindUses(commands, stages, first++,
                 objectOf<SetContents>(commands, handle).value_or(SetContents{}).bindings);
    }
}

void pushSet(VkCommandBuffer commands, VkShaderStageFlags stages, std::uint32_t set,
             std::span<const VkWriteDescriptorSet> writes) {
    std::map<std::uint32_t, Uses> bindings;
    for (const VkWriteDescriptorSet& write : writes) {
        const bool isArray = write.descriptorCount != 1 || write.dstArrayElement > 0;
        bindings[write.dstBinding] = isArray ? Uses{} : usesIn(commands, write);
    }
    // One write may go on into the next bindings.
    const bool isPlain = std::ranges::all_of(
        writes, [](const VkWriteDescriptorSet& write) { return write.descriptorCount == 1; });
    bindUses(commands, stages, set, bindings, /*isPushed=*/isPlain);
}

VKAPI_ATTR void VKAPI_CALL notePush(VkCommandBuffer commands, VkPipelineBindPoint point,
                                    VkPipelineLayout layout, std::uint32_t set, std::uint32_t count,
                                    const VkWriteDescriptorSet* writes) {
    pushSet(commands, stagesAt(point), set, {writes, count});
    belowUses(commands).vkCmdPushDescriptorSetKHR(commands, point, layout, set, count, writes);
}

/// For descriptors that come in a way that is not followed here.
template <auto Command, typename... Rest>
VKAPI_ATTR void VKAPI_CALL forgetBoundSets(VkCommandBuffer commands, Rest... rest) {
    if (Hazards* hazards = hazardsOf(commands)) {
        hazards->sets.clear();
    }
    (belowUses(commands).*Command)(commands, rest...);
}

#ifdef VK_KHR_maintenance6
VKAPI_ATTR void VKAPI_CALL noteSets2(VkCommandBuffer commands, const VkBindDescriptorSetsInfoKHR* info) {
    bindSets(commands, info->stageFlags, info->firstSet, {info->pDescriptorSets, info->descriptorSetCount});
    belowUses(commands).vkCmdBindDescriptorSets2KHR(commands, info);
}

VKAPI_ATTR void VKAPI_CALL notePush2(VkCommandBuffer commands, const VkPushDescriptorSetInfoKHR* info) {
    pushSet(commands, info->stageFlags, info->set, {info->pDescriptorWrites, info->descriptorWriteCount});
    belowUses(commands).vkCmdPushDescriptorSet2KHR(commands, info);
}
#endif

VKAPI_ATTR void VKAPI_CALL noteSets(VkCommandBuffer commands, VkPipelineBindPoint point,
                                    VkPipelineLayout layout, std::uint32_t first, std::uint32_t count,
                                    const VkDescriptorSet* sets, std::uint32_t offsetCount,
                                    const std::uint32_t* offsets) {
    bindSets(commands, stagesAt(point), first, {sets, count});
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

template <auto Bind, typename... Rest>
VKAPI_ATTR void VKAPI_CALL noteIndices(VkCommandBuffer commands, VkBuffer buffer, VkDeviceSize offset,
                                       Rest... rest) {
    append(recordingOf(commands).bound[graphics], bufferUse(commands, Access::read, buffer, offset));
    (belowUses(commands).*Bind)(commands, buffer, offset, rest...);
}

template <auto Run, std::size_t Point, typename... Rest>
VKAPI_ATTR void VKAPI_CALL useBound(VkCommandBuffer commands, Rest... rest) {
    Recording& recording = recordingOf(commands);
    if (recording.hazards) {
        recording.hazards->run(bindPoints[Point]);
    }
    noteUses(commands, std::exchange(recording.bound[Point], {}));
    noteStep(commands,
             {.kind = HostStep::Kind::possibleWrite, .stages = writingStages[Point], .access = shaderWrites});
    (belowUses(commands).*Run)(commands, rest...);
}

/// Their first word stands for them.
void checkArguments(VkCommandBuffer commands, VkPipelineBindPoint point, VkBuffer buffer,
                    VkDeviceSize offset) {
    if (Hazards* hazards = hazardsOf(commands)) {
        hazards->readArguments(point,
                               bufferUse(commands, Access::read, buffer, offset, sizeof(std::uint32_t)));
    }
}

template <auto Run, std::size_t Point, typename... Rest>
VKAPI_ATTR void VKAPI_CALL useIndirect(VkCommandBuffer commands, VkBuffer buffer, VkDeviceSize offset,
                                       Rest... rest) {
    noteUses(commands, bufferUse(commands, Access::read, buffer, offset));
    checkArguments(commands, bindPoints[Point], buffer, offset);
    useBound<Run, Point>(commands, buffer, offset, rest...);
}

template <auto Run, typename... Rest>
VKAPI_ATTR void VKAPI_CALL useCounted(VkCommandBuffer commands, VkBuffer buffer, VkDeviceSize offset,
                                      VkBuffer counter, VkDeviceSize counterOffset, Rest... rest) {
    noteUses(commands, bufferUse(commands, Access::read, counter, counterOffset, sizeof(std::uint32_t)));
    checkArguments(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, counter, counterOffset);
    useIndirect<Run, graphics>(commands, buffer, offset, counter, counterOffset, rest...);
}

/// For a command that writes through device addresses, in stages that are not followed here.
template <auto Run, typename... Rest>
VKAPI_ATTR void VKAPI_CALL writeAnywhere(VkCommandBuffer commands, Rest... rest) {
    noteStep(commands, {.kind = HostStep::Kind::possibleWrite});
    (belowUses(commands).*Run)(commands, rest...);
}

template <auto Begin, typename Info, typename... Rest>
VKAPI_ATTR void VKAPI_CALL notePass(VkCommandBuffer commands, const Info* info, Rest... rest) {
    constexpr HostStep drawn{
        .kind = HostStep::Kind::possibleWrite,
        .stages = VK_PIPELINE_STAGE_2_ALL_GRAPHICS_BIT | VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT |
                  VK_PIPELINE_STAGE_2_EARLY_FRAGMENT_TESTS_BIT | VK_PIPELINE_STAGE_2_LATE_FRAGMENT_TESTS_BIT,
        .access = VK_ACCESS_2_COLOR_ATTACHMENT_WRITE_BIT | VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT};
    const Pass pass = passOf(commands, *info);
    Recording& recording = recordingOf(commands);
    recording.dependencies = pass.dependencies;
    if (recording.hazards) {
        if constexpr (std::is_same_v<Info, VkRenderingInfo>) {
            recording.hazards->beginRendering(commands, *info);
        } else {
            recording.hazards->beginRenderPass(pass.dependencies);
        }
    }
    for (const Attachment& attachment : pass.attachments) {
        const Uses written = viewUse(commands, Access::write, attachment.view);
        noteUses(commands,
                 attachment.loaded != 0 ? viewUse(commands, Access::read, attachment.view) : Uses{});
        noteUses(commands, written);
        noteStep(commands, drawn, written);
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
        STEPS_HOOK(vkCmdPushDescriptorSetKHR, notePush),
        STEPS_HOOK(vkCmdPushDescriptorSetWithTemplateKHR,
                   forgetBoundSets<&Dispatch::vkCmdPushDescriptorSetWithTemplateKHR>),
        STEPS_HOOK(vkCmdBindVertexBuffers, noteVertices<&Dispatch::vkCmdBindVertexBuffers>),
        STEPS_HOOK(vkCmdBindVertexBuffers2, noteVertices<&Dispatch::vkCmdBindVertexBuffers2>),
        STEPS_HOOK(vkCmdBindIndexBuffer, noteIndices<&Dispatch::vkCmdBindIndexBuffer>),
#ifdef VK_KHR_maintenance5
        STEPS_HOOK(vkCmdBindIndexBuffer2KHR, noteIndices<&Dispatch::vkCmdBindIndexBuffer2KHR>),
#endif
#ifdef VK_KHR_maintenance6
        STEPS_HOOK(vkCmdBindDescriptorSets2KHR, noteSets2),
        STEPS_HOOK(vkCmdPushDescriptorSet2KHR, notePush2),
        STEPS_HOOK(vkCmdPushDescriptorSetWithTemplate2KHR,
                   forgetBoundSets<&Dispatch::vkCmdPushDescriptorSetWithTemplate2KHR>),
#endif
        STEPS_HOOK(vkCmdDraw, (useBound<&Dispatch::vkCmdDraw, graphics>)),
        STEPS_HOOK(vkCmdDrawIndexed, (useBound<&Dispatch::vkCmdDrawIndexed, graphics>)),
        STEPS_HOOK(vkCmdDispatch, (useBound<&Dispatch::vkCmdDispatch, compute>)),
        STEPS_HOOK(vkCmdDrawIndirect, (useIndirect<&Dispatch::vkCmdDrawIndirect, graphics>)),
        STEPS_HOOK(vkCmdDrawIndexedIndirect, (useIndirect<&Dispatch::vkCmdDrawIndexedIndirect, graphics>)),
        STEPS_HOOK(vkCmdDispatchIndirect, (useIndirect<&Dispatch::vkCmdDispatchIndirect, compute>)),
        STEPS_HOOK(vkCmdDrawMultiEXT, (useBound<&Dispatch::vkCmdDrawMultiEXT, graphics>)),
        STEPS_HOOK(vkCmdDrawMultiIndexedEXT, (useBound<&Dispatch::vkCmdDrawMultiIndexedEXT, graphics>)),
        STEPS_HOOK(vkCmdDrawIndirectByteCountEXT,
                   (useBound<&Dispatch::vkCmdDrawIndirectByteCountEXT, graphics>)),
        STEPS_HOOK(vkCmdDrawMeshTasksEXT, (useBound<&Dispatch::vkCmdDrawMeshTasksEXT, graphics>)),
        STEPS_HOOK(vkCmdDrawMeshTasksNV, (useBound<&Dispatch::vkCmdDrawMeshTasksNV, graphics>)),
        STEPS_HOOK(vkCmdDispatchBase, (useBound<&Dispatch::vkCmdDispatchBase, compute>)),
        STEPS_HOOK(vkCmdTraceRaysKHR, (useBound<&Dispatch::vkCmdTraceRaysKHR, rays>)),
        STEPS_HOOK(vkCmdTraceRaysIndirectKHR, (useBound<&Dispatch::vkCmdTraceRaysIndirectKHR, rays>)),
        STEPS_HOOK(vkCmdTraceRaysIndirect2KHR, (useBound<&Dispatch::vkCmdTraceRaysIndirect2KHR, rays>)),
        STEPS_HOOK(vkCmdDrawMeshTasksIndirectEXT,
                   (useIndirect<&Dispatch::vkCmdDrawMeshTasksIndirectEXT, graphics>)),
        STEPS_HOOK(vkCmdDrawMeshTasksIndirectNV,
                   (useIndirect<&Dispatch::vkCmdDrawMeshTasksIndirectNV, graphics>)),
        STEPS_HOOK(vkCmdDrawIndirectCount, useCounted<&Dispatch::vkCmdDrawIndirectCount>),
        STEPS_HOOK(vkCmdDrawIndexedIndirectCount, useCounted<&Dispatch::vkCmdDrawIndexedIndirectCount>),
        STEPS_HOOK(vkCmdDrawMeshTasksIndirectCountEXT,
                   useCounted<&Dispatch::vkCmdDrawMeshTasksIndirectCountEXT>),
        STEPS_HOOK(vkCmdDrawMeshTasksIndirectCountNV,
                   useCounted<&Dispatch::vkCmdDrawMeshTasksIndirectCountNV>),
        STEPS_HOOK(vkCmdCopyAccelerationStructureToMemoryKHR,
                   writeAnywhere<&Dispatch::vkCmdCopyAccelerationStructureToMemoryKHR>),
        STEPS_HOOK(vkCmdExecuteGeneratedCommandsNV,
                   writeAnywhere<&Dispatch::vkCmdExecuteGeneratedCommandsNV>),
#ifdef VK_EXT_device_generated_commands
        STEPS_HOOK(vkCmdExecuteGeneratedCommandsEXT,
                   writeAnywhere<&Dispatch::vkCmdExecuteGeneratedCommandsEXT>),
#endif
        STEPS_HOOK(vkCmdBeginRenderPass, notePass<&Dispatch::vkCmdBeginRenderPass>),
        STEPS_HOOK(vkCmdBeginRenderPass2, notePass<&Dispatch::vkCmdBeginRenderPass2>),
        STEPS_HOOK(vkCmdBeginRendering, notePass<&Dispatch::vkCmdBeginRendering>),
    };
}

} // namespace steps::simulator
