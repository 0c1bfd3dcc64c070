// Marks push constants as unset, counts draws, and reads the shaders' findings wherever work may have ended.
#include "report.hpp"
#include "shaders/shaders.hpp"

#include <tuple>
#include <utility>

namespace steps::simulator {
namespace {

struct DrawCounts {
    VkCommandPool pool{};
    bool isSecondary = false;
    std::map<VkPipelineBindPoint, std::pair<VkPipeline, PipelineShaders>> bound;
    std::map<CheckedShader*, std::uint64_t> draws;
};

DrawCounts& drawCountsOf(VkCommandBuffer commands) {
    return *recall<DrawCounts>(&deviceOf(commands), commands);
}

VKAPI_ATTR VkResult VKAPI_CALL allocateCounted(VkDevice device, const VkCommandBufferAllocateInfo* info,
                                               VkCommandBuffer* buffers) {
    const VkResult result = belowShaders(device).vkAllocateCommandBuffers(device, info, buffers);
    for (std::uint32_t index = 0; result == VK_SUCCESS && index < info->commandBufferCount; ++index) {
        remember(&deviceOf(device), buffers[index],
                 DrawCounts{.pool = info->commandPool,
                            .isSecondary = info->level == VK_COMMAND_BUFFER_LEVEL_SECONDARY});
    }
    return result;
}

void unsetPushConstants(VkCommandBuffer commands, bool mayHaveHeaps) {
    const ShaderChecks& checks = ShaderChecks::of(commands);
    // A push would invalidate a descriptor heap that is inherited, or that stays bound.
    if (mayHaveHeaps && checks.hasHeaps) {
        reportUnchecked("Push constants that are unset in or after a secondary command buffer, on a device "
                        "with descriptor heaps.");
    } else if (checks.pushLayout != VK_NULL_HANDLE) {
        belowShaders(commands).vkCmdPushConstants(
            commands, checks.pushLayout, checks.pushStages, 0,
            static_cast<std::uint32_t>(checks.unsetConstants.size() * 4), checks.unsetConstants.data());
    }
}

VKAPI_ATTR VkResult VKAPI_CALL beginUnset(VkCommandBuffer commands, const VkCommandBufferBeginInfo* info) {
    DrawCounts& counts = drawCountsOf(commands);
    counts = {.pool = counts.pool, .isSecondary = counts.isSecondary};
    const VkResult result = belowShaders(commands).vkBeginCommandBuffer(commands, info);
    if (result == VK_SUCCESS) {
        unsetPushConstants(commands, counts.isSecondary);
    }
    return result;
}

VKAPI_ATTR void VKAPI_CALL executeAndUnset(VkCommandBuffer commands, std::uint32_t count,
                                           const VkCommandBuffer* secondaries) {
    belowShaders(commands).vkCmdExecuteCommands(commands, count, secondaries);
    unsetPushConstants(commands, /*mayHaveHeaps=*/true);
    for (const VkCommandBuffer secondary : std::span{secondaries, count}) {
        // A wrong program may name one that it has freed.
        if (const auto* inner = recall<DrawCounts>(&deviceOf(commands), secondary)) {
            for (const auto& [shader, draws] : inner->draws) {
                drawCountsOf(commands).draws[shader] += draws;
            }
        }
    }
}

VKAPI_ATTR void VKAPI_CALL bindCounted(VkCommandBuffer commands, VkPipelineBindPoint point,
                                       VkPipeline pipeline) {
    if (const auto* shaders = recall<PipelineShaders>(&deviceOf(commands), pipeline)) {
        drawCountsOf(commands).bound[point] = {pipeline, *shaders};
    } else {
        drawCountsOf(commands).bound.erase(point);
    }
    belowShaders(commands).vkCmdBindPipeline(commands, point, pipeline);
}

#ifdef VK_EXT_shader_object
VKAPI_ATTR void VKAPI_CALL bindCountedObjects(VkCommandBuffer commands, std::uint32_t count,
                                              const VkShaderStageFlagBits* stages,
                                              const VkShaderEXT* handles) {
    for (std::uint32_t index = 0; index < count; ++index) {
        auto& [pipeline, shaders] = drawCountsOf(commands).bound[bindPointOf(stages[index])];
        if (std::exchange(pipeline, VK_NULL_HANDLE) != VK_NULL_HANDLE) {
            shaders = {};
        }
        for (std::vector<CheckedShader*>* list : {&shaders.all, &shaders.counted}) {
            std::erase_if(*list, [&](const CheckedShader* old) { return old->usage.stage == stages[index]; });
        }
        const auto* object =
            handles != nullptr ? recall<CheckedObject>(&deviceOf(commands), handles[index]) : nullptr;
        if (object != nullptr && object->shader != nullptr) {
            shaders.add(*object->shader);
        }
    }
    belowShaders(commands).vkCmdBindShadersEXT(commands, count, stages, handles);
}
#endif

void noteUser(VkCommandBuffer commands, VkPipelineBindPoint point) {
    const DrawCounts& counts = drawCountsOf(commands);
    if (const auto bound = counts.bound.find(point); bound != counts.bound.end()) {
        const auto& [pipeline, shaders] = bound->second;
        ShaderChecks::of(commands).addUser(shaders.all, pipeline);
    }
}

template <auto Dispatcher, typename... Arguments>
VKAPI_ATTR void VKAPI_CALL dispatchNoted(VkCommandBuffer commands, Arguments... arguments) {
    noteUser(commands, VK_PIPELINE_BIND_POINT_COMPUTE);
    (belowShaders(commands).*Dispatcher)(commands, arguments...);
}

constexpr std::size_t justOne = ~std::size_t{0};

/// `Most` is the position of the argument that says how many draws there are at most, after the command
/// buffer.
template <auto Draw, std::size_t Most, VkPipelineBindPoint Point, typename... Arguments>
VKAPI_ATTR void VKAPI_CALL drawCounted(VkCommandBuffer commands, Arguments... arguments) {
    std::uint64_t draws = 1;
    if constexpr (Most != justOne) {
        draws = std::get<Most>(std::tuple{arguments...});
    }
    // The two kinds of pipeline are not told apart, since too high a count raises no false alarm.
    DrawCounts& counts = drawCountsOf(commands);
    for (const auto& [point, pipeline] : counts.bound) {
        std::ranges::for_each(pipeline.second.counted,
                              [&](CheckedShader* shader) { counts.draws[shader] += draws; });
    }
    noteUser(commands, Point);
    (belowShaders(commands).*Draw)(commands, arguments...);
}

std::vector<VkCommandBuffer> commandsIn(const VkSubmitInfo& batch) {
    return {batch.pCommandBuffers, batch.pCommandBuffers + batch.commandBufferCount};
}

std::vector<VkCommandBuffer> commandsIn(const VkSubmitInfo2& batch) {
    std::vector<VkCommandBuffer> all(batch.commandBufferInfoCount);
    std::ranges::transform(std::span{batch.pCommandBufferInfos, all.size()}, all.begin(),
                           &VkCommandBufferSubmitInfo::commandBuffer);
    return all;
}

/// Not for ever, since the work may wait for something that the program does next.
void waitAWhile(VkQueue queue) {
    constexpr std::uint64_t fiveSeconds = 5'000'000'000;
    const VkDevice device = deviceOf(queue).handle;
    const Dispatch& vk = belowShaders(queue);
    const VkFenceCreateInfo info{.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    VkFence fence{};
    // A fence that is still pending cannot be destroyed, and is left to the end of the process.
    if (vk.vkCreateFence(device, &info, nullptr, &fence) == VK_SUCCESS &&
        (vk.vkQueueSubmit(queue, 0, nullptr, fence) != VK_SUCCESS ||
         vk.vkWaitForFences(device, 1, &fence, VK_TRUE, fiveSeconds) != VK_TIMEOUT)) {
        vk.vkDestroyFence(device, fence, nullptr);
    }
}

template <auto Submit, typename Batch>
VKAPI_ATTR VkResult VKAPI_CALL submitCounted(VkQueue queue, std::uint32_t count, const Batch* batches,
                                             VkFence fence) {
    ShaderChecks& checks = ShaderChecks::of(queue);
    bool hasFirstDraws = false;
    for (const Batch& batch : std::span{batches, count}) {
        for (const VkCommandBuffer commands : commandsIn(batch)) {
            // A wrong program may submit one that it has freed.
            if (const auto* counts = recall<DrawCounts>(&deviceOf(queue), commands)) {
                for (const auto& [shader, draws] : counts->draws) {
                    hasFirstDraws = checks.addDraws(*shader, draws) || hasFirstDraws;
                }
            }
        }
    }
    const VkResult result = (belowShaders(queue).*Submit)(queue, count, batches, fence);
    // The next frame's draws would hide what this one's have done.
    if (result == VK_SUCCESS && hasFirstDraws) {
        waitAWhile(queue);
    }
    checks.collect();
    return result;
}

template <auto Wait, typename Handle, typename... Arguments>
VKAPI_ATTR VkResult VKAPI_CALL waitAndCollect(Handle handle, Arguments... arguments) {
    const VkResult result = (belowShaders(handle).*Wait)(handle, arguments...);
    ShaderChecks::of(handle).collect();
    return result;
}

} // namespace

#define STEPS_COUNT_DRAWS(name, most)                                                                        \
    STEPS_HOOK(name, (drawCounted<&Dispatch::name, most, VK_PIPELINE_BIND_POINT_GRAPHICS>))
#define STEPS_COUNT_RAYS(name)                                                                               \
    STEPS_HOOK(name, (drawCounted<&Dispatch::name, justOne, VK_PIPELINE_BIND_POINT_RAY_TRACING_KHR>))
#define STEPS_NOTE_DISPATCH(name) STEPS_HOOK(name, dispatchNoted<&Dispatch::name>)
#define STEPS_COLLECT_AFTER(name) STEPS_HOOK(name, (waitAndCollect<&Dispatch::name>))

Hooks shaderCommandHooks() {
    return {
        STEPS_HOOK(vkAllocateCommandBuffers, allocateCounted),
        STEPS_FORGET_WITH_COMMANDS(Stage::shaders, DrawCounts),
        STEPS_HOOK(vkBeginCommandBuffer, beginUnset),
        STEPS_HOOK(vkCmdExecuteCommands, executeAndUnset),
        STEPS_HOOK(vkCmdBindPipeline, bindCounted),
#ifdef VK_EXT_shader_object
        STEPS_HOOK(vkCmdBindShadersEXT, bindCountedObjects),
#endif
        STEPS_COUNT_DRAWS(vkCmdDraw, justOne),
        STEPS_COUNT_DRAWS(vkCmdDrawIndexed, justOne),
        STEPS_COUNT_DRAWS(vkCmdDrawIndirect, 2),
        STEPS_COUNT_DRAWS(vkCmdDrawIndexedIndirect, 2),
        STEPS_COUNT_DRAWS(vkCmdDrawIndirectCount, 4),
        STEPS_COUNT_DRAWS(vkCmdDrawIndexedIndirectCount, 4),
        STEPS_COUNT_DRAWS(vkCmdDrawMeshTasksEXT, justOne),
        STEPS_COUNT_DRAWS(vkCmdDrawMeshTasksIndirectEXT, 2),
        STEPS_COUNT_DRAWS(vkCmdDrawMeshTasksIndirectCountEXT, 4),
        STEPS_COUNT_RAYS(vkCmdTraceRaysKHR),
        STEPS_COUNT_RAYS(vkCmdTraceRaysIndirectKHR),
        STEPS_NOTE_DISPATCH(vkCmdDispatch),
        STEPS_NOTE_DISPATCH(vkCmdDispatchBase),
        STEPS_NOTE_DISPATCH(vkCmdDispatchIndirect),
        STEPS_HOOK(vkQueueSubmit, (submitCounted<&Dispatch::vkQueueSubmit, VkSubmitInfo>)),
        STEPS_HOOK(vkQueueSubmit2, (submitCounted<&Dispatch::vkQueueSubmit2, VkSubmitInfo2>)),
        STEPS_COLLECT_AFTER(vkWaitForFences),
        STEPS_COLLECT_AFTER(vkGetFenceStatus),
        STEPS_COLLECT_AFTER(vkWaitSemaphores),
        STEPS_COLLECT_AFTER(vkGetSemaphoreCounterValue),
        STEPS_COLLECT_AFTER(vkQueueWaitIdle),
        STEPS_COLLECT_AFTER(vkDeviceWaitIdle),
    };
}

} // namespace steps::simulator
