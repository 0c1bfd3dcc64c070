// Works out which descriptors each draw and dispatch reads from the heaps. A software driver reserves no
// range, and keeps its heaps and push data when another command has invalidated them, so it hides such
// mistakes.
#include "heaps/mappings.hpp"
#include "helpers.hpp"
#include "report.hpp"
#include "resources/uses.hpp"
#include "settings.hpp"

#include <fmt/format.h>

#include <cstring>

namespace steps::simulator {

#ifdef VK_EXT_descriptor_heap
namespace {

struct HeapBuffer {
    VkBuffer handle{};
    /// It is 0 until the program has asked for it.
    VkDeviceAddress address = 0;
    VkDeviceSize size = 0;
};

struct BoundHeap {
    VkBindHeapInfoEXT info{};
    /// Null where no buffer holds the heap, which validation reports.
    HeapBuffer buffer;
    bool isInherited = false;
    /// The command that has invalidated it.
    const char* lostBy = nullptr;
};

/// Of a command buffer that has had a command for heaps, or a pipeline that uses them.
struct HeapState {
    VkCommandPool pool{};
    std::map<HeapKind, BoundHeap> heaps;
    /// Each word of the push data, by its offset.
    std::map<std::uint32_t, std::uint32_t> pushed;
    const char* pushedLostBy = nullptr;
    std::map<VkPipelineBindPoint, MappedReads> pipelines;
};

HeapState* findHeapState(VkCommandBuffer commands) {
    return recall<HeapState>(&deviceOf(commands), commands);
}

HeapState& heapStateOf(VkCommandBuffer commands) {
    HeapState* state = findHeapState(commands);
    return state != nullptr
               ? *state
               : remember(
                     &deviceOf(commands), commands,
                     HeapState{objectOf<CommandsObject>(commands, commands).value_or(CommandsObject{}).pool});
}

VKAPI_ATTR VkResult VKAPI_CALL noteHeapBuffer(VkDevice device, const VkBufferCreateInfo* info,
                                              const VkAllocationCallbacks* allocator, VkBuffer* handle) {
    const VkResult result = belowHeaps(device).vkCreateBuffer(device, info, allocator, handle);
    const auto* wider = findInChain<VkBufferUsageFlags2CreateInfo>(
        info->pNext, VK_STRUCTURE_TYPE_BUFFER_USAGE_FLAGS_2_CREATE_INFO);
    const VkFlags64 usage = wider != nullptr ? wider->usage : info->usage;
    if (result == VK_SUCCESS && (usage & VK_BUFFER_USAGE_2_DESCRIPTOR_HEAP_BIT_EXT) != 0) {
        remember(&deviceOf(device), *handle, HeapBuffer{.handle = *handle, .size = info->size});
    }
    return result;
}

VKAPI_ATTR VkDeviceAddress VKAPI_CALL noteHeapAddress(VkDevice device,
                                                      const VkBufferDeviceAddressInfo* info) {
    const VkDeviceAddress address = belowHeaps(device).vkGetBufferDeviceAddress(device, info);
    if (std::optional<HeapBuffer> buffer = objectOf<HeapBuffer>(device, info->buffer)) {
        buffer->address = address;
        remember(&deviceOf(device), info->buffer, *buffer);
    }
    return address;
}

void setHeap(VkCommandBuffer commands, HeapKind kind, const VkBindHeapInfoEXT* info, bool isInherited) {
    if (info == nullptr) {
        return;
    }
    BoundHeap& heap = heapStateOf(commands).heaps[kind] = {.info = *info, .isInherited = isInherited};
    Registry<HeapBuffer>::get().removeIf(&deviceOf(commands), [&](const HeapBuffer& buffer) {
        if (buffer.address != 0 && info->heapRange.address - buffer.address < buffer.size) {
            heap.buffer = buffer;
        }
        return false;
    });
    reportUnchecked("The buffers and images behind a heap's descriptors: their lifetimes, layouts, barriers, "
                    "flushes and queue families.");
}

template <auto Bind, HeapKind Kind>
VKAPI_ATTR void VKAPI_CALL bindHeap(VkCommandBuffer commands, const VkBindHeapInfoEXT* info) {
    setHeap(commands, Kind, info, false);
    (belowHeaps(commands).*Bind)(commands, info);
}

VKAPI_ATTR VkResult VKAPI_CALL beginWithHeaps(VkCommandBuffer commands,
                                              const VkCommandBufferBeginInfo* info) {
    forget<HeapState>(&deviceOf(commands), commands);
    if (objectOf<CommandsObject>(commands, commands).value_or(CommandsObject{}).isSecondary &&
        info->pInheritanceInfo != nullptr) {
        if (const auto* inherited = findInChain<VkCommandBufferInheritanceDescriptorHeapInfoEXT>(
                info->pInheritanceInfo->pNext,
                VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_DESCRIPTOR_HEAP_INFO_EXT)) {
            setHeap(commands, HeapKind::resources, inherited->pResourceHeapBindInfo, true);
            setHeap(commands, HeapKind::samplers, inherited->pSamplerHeapBindInfo, true);
        }
    }
    return belowHeaps(commands).vkBeginCommandBuffer(commands, info);
}

VKAPI_ATTR void VKAPI_CALL notePushData(VkCommandBuffer commands, const VkPushDataInfoEXT* info) {
    HeapState& state = heapStateOf(commands);
    for (std::uint32_t at = 0; at + 4 <= info->data.size; at += 4) {
        std::memcpy(&state.pushed[info->offset + at], static_cast<const char*>(info->data.address) + at, 4);
    }
    belowHeaps(commands).vkCmdPushDataEXT(commands, info);
}

void losePushData(HeapState& state, const char* cause) {
    if (!state.pushed.empty()) {
        state.pushed.clear();
        state.pushedLostBy = cause;
    }
}

/// For a command that binds or pushes descriptor sets, or pushes constants.
template <auto Command, typename... Rest>
VKAPI_ATTR void VKAPI_CALL loseHeaps(VkCommandBuffer commands, Rest... rest) {
    if (HeapState* state = findHeapState(commands)) {
        constexpr const char* cause = "a command for descriptor sets or push constants";
        losePushData(*state, cause);
        for (auto& [kind, heap] : state->heaps) {
            heap.lostBy = cause;
        }
    }
    (belowHeaps(commands).*Command)(commands, rest...);
}

/// A heap stays bound only if every secondary command buffer inherits it.
VKAPI_ATTR void VKAPI_CALL executeWithHeaps(VkCommandBuffer commands, std::uint32_t count,
                                            const VkCommandBuffer* secondaries) {
    if (HeapState* state = findHeapState(commands)) {
        losePushData(*state, "vkCmdExecuteCommands");
        state->pipelines.clear();
        for (VkCommandBuffer secondary : std::span{secondaries, count}) {
            HeapState inner = objectOf<HeapState>(commands, secondary).value_or(HeapState{});
            for (auto& [kind, heap] : state->heaps) {
                heap.lostBy = inner.heaps[kind].isInherited ? heap.lostBy : "vkCmdExecuteCommands";
            }
        }
    }
    belowHeaps(commands).vkCmdExecuteCommands(commands, count, secondaries);
}

VKAPI_ATTR void VKAPI_CALL bindMapped(VkCommandBuffer commands, VkPipelineBindPoint point,
                                      VkPipeline pipeline) {
    if (MappedReads reads = mappedReadsOf(commands, pipeline)) {
        heapStateOf(commands).pipelines[point] = std::move(reads);
    } else if (HeapState* state = findHeapState(commands)) {
        state->pipelines.erase(point);
    }
    belowHeaps(commands).vkCmdBindPipeline(commands, point, pipeline);
}

template <auto Command, typename... Rest>
VKAPI_ATTR void VKAPI_CALL leaveMappingsUnchecked(VkCommandBuffer commands, Rest... rest) {
    if (HeapState* state = findHeapState(commands)) {
        reportUnchecked("What shader objects and ray tracing pipelines read from descriptor heaps.");
        state->pipelines.clear();
    }
    (belowHeaps(commands).*Command)(commands, rest...);
}

void reportRead(const char* kind, const MappedRead& read, const std::string& fault) {
    reportFinding(kind, fmt::format("A shader reads {} {}", read.name, fault),
                  {.suspects = {{currentCommand()}},
                   .detail = fmt::format("{} {}", read.name, currentCommand().chain)});
}

/// The word at the mapping's offset in the push data. Of a block, any one word will do.
std::optional<std::uint32_t> pushedFor(const HeapState& state, const MappedRead& read, std::uint32_t offset) {
    const auto word = read.heap ? state.pushed.find(offset) : state.pushed.lower_bound(offset);
    if (word != state.pushed.end()) {
        return word->second;
    }
    const std::string what = fmt::format("through the push data at offset {}, which ", offset);
    if (state.pushedLostBy != nullptr) {
        reportRead("lost-state", read,
                   fmt::format("{}was not pushed since {} invalidated all of it.", what, state.pushedLostBy));
    } else {
        reportRead("descriptor-heap", read, what + "was never pushed.");
    }
    return std::nullopt;
}

void checkDescriptor(VkCommandBuffer commands, const BoundHeap& heap, const MappedRead& read,
                     VkDeviceSize offset) {
    const char* name = read.heap == HeapKind::samplers ? "sampler" : "resource";
    if (heap.lostBy != nullptr) {
        return reportRead(
            "lost-state", read,
            fmt::format("from the {} heap, which was bound before {} and not since. That invalidated it.",
                        name, heap.lostBy));
    }
    const VkDeviceSize end = offset + read.size;
    const VkDeviceSize reservedEnd = heap.info.reservedRangeOffset + heap.info.reservedRangeSize;
    const auto place = [&] {
        return fmt::format("from bytes {} to {} of the {} heap", offset, end - 1, name);
    };
    if (read.size > 0 && end > heap.info.heapRange.size) {
        reportRead("descriptor-heap", read,
                   fmt::format("{}, which has only {} bytes.", place(), heap.info.heapRange.size));
    } else if (std::max(offset, heap.info.reservedRangeOffset) < std::min(end, reservedEnd)) {
        reportRead("descriptor-heap", read,
                   fmt::format("{}, where bytes {} to {} are reserved for the driver.", place(),
                               heap.info.reservedRangeOffset, reservedEnd - 1));
    } else if (followsUses()) {
        noteUses(commands, bufferUse(commands, Access::read, heap.buffer.handle,
                                     heap.info.heapRange.address - heap.buffer.address + offset,
                                     read.size > 0 ? std::optional{read.size} : std::nullopt));
    }
}

void checkHeapReads(VkCommandBuffer commands, VkPipelineBindPoint point) {
    const HeapState* state = findHeapState(commands);
    if (state == nullptr || !state->pipelines.contains(point)) {
        return;
    }
    for (const MappedRead& read : *state->pipelines.at(point)) {
        const std::optional<std::uint32_t> word =
            read.pushOffset ? pushedFor(*state, read, *read.pushOffset) : 0U;
        // Validation reports a heap that was never bound.
        if (word && read.heap && state->heaps.contains(*read.heap)) {
            checkDescriptor(commands, state->heaps.at(*read.heap), read,
                            read.offset + ((*word >> read.indexShift) & read.indexMask) * read.indexStride);
        }
    }
}

template <auto Run, VkPipelineBindPoint Point, typename... Rest>
VKAPI_ATTR void VKAPI_CALL readHeaps(VkCommandBuffer commands, Rest... rest) {
    checkHeapReads(commands, Point);
    (belowHeaps(commands).*Run)(commands, rest...);
}

#define STEPS_LOSES_HEAPS(name) STEPS_HOOK(name, loseHeaps<&Dispatch::name>)
#define STEPS_READS_HEAPS(name, point)                                                                       \
    STEPS_HOOK(name, (readHeaps<&Dispatch::name, VK_PIPELINE_BIND_POINT_##point>))
#define STEPS_UNMAPPED(name) STEPS_HOOK(name, leaveMappingsUnchecked<&Dispatch::name>)

} // namespace

Hooks heapHooks() {
    if (!profile().standsInForDriver() && profile().gpu.limits.empty()) {
        return {};
    }
    return joined(joined(heapMappingHooks(), heapSizeHooks()),
                  {
                      STEPS_HOOK(vkCreateBuffer, noteHeapBuffer),
                      STEPS_HOOK(vkGetBufferDeviceAddress, noteHeapAddress),
                      STEPS_FORGET_ON(vkDestroyBuffer, Stage::heaps, HeapBuffer),
                      STEPS_HOOK(vkBeginCommandBuffer, beginWithHeaps),
                      STEPS_FORGET_WITH_COMMANDS(Stage::heaps, HeapState),
                      STEPS_HOOK(vkCmdBindResourceHeapEXT,
                                 (bindHeap<&Dispatch::vkCmdBindResourceHeapEXT, HeapKind::resources>)),
                      STEPS_HOOK(vkCmdBindSamplerHeapEXT,
                                 (bindHeap<&Dispatch::vkCmdBindSamplerHeapEXT, HeapKind::samplers>)),
                      STEPS_HOOK(vkCmdPushDataEXT, notePushData),
                      STEPS_HOOK(vkCmdExecuteCommands, executeWithHeaps),
                      STEPS_HOOK(vkCmdBindPipeline, bindMapped),
                      STEPS_UNMAPPED(vkCmdBindShadersEXT),
                      STEPS_UNMAPPED(vkCmdTraceRaysKHR),
                      STEPS_LOSES_HEAPS(vkCmdBindDescriptorSets),
                      STEPS_LOSES_HEAPS(vkCmdBindDescriptorSets2),
                      STEPS_LOSES_HEAPS(vkCmdPushDescriptorSet),
                      STEPS_LOSES_HEAPS(vkCmdPushDescriptorSet2),
                      STEPS_LOSES_HEAPS(vkCmdPushDescriptorSetWithTemplate),
                      STEPS_LOSES_HEAPS(vkCmdPushDescriptorSetWithTemplate2),
                      STEPS_LOSES_HEAPS(vkCmdPushConstants),
                      STEPS_LOSES_HEAPS(vkCmdPushConstants2),
                      STEPS_READS_HEAPS(vkCmdDraw, GRAPHICS),
                      STEPS_READS_HEAPS(vkCmdDrawIndirect, GRAPHICS),
                      STEPS_READS_HEAPS(vkCmdDrawIndirectCount, GRAPHICS),
                      STEPS_READS_HEAPS(vkCmdDrawIndexed, GRAPHICS),
                      STEPS_READS_HEAPS(vkCmdDrawIndexedIndirect, GRAPHICS),
                      STEPS_READS_HEAPS(vkCmdDrawIndexedIndirectCount, GRAPHICS),
                      STEPS_READS_HEAPS(vkCmdDrawMultiEXT, GRAPHICS),
                      STEPS_READS_HEAPS(vkCmdDrawMultiIndexedEXT, GRAPHICS),
                      STEPS_READS_HEAPS(vkCmdDrawMeshTasksEXT, GRAPHICS),
                      STEPS_READS_HEAPS(vkCmdDrawMeshTasksIndirectEXT, GRAPHICS),
                      STEPS_READS_HEAPS(vkCmdDrawMeshTasksIndirectCountEXT, GRAPHICS),
                      STEPS_READS_HEAPS(vkCmdDispatch, COMPUTE),
                      STEPS_READS_HEAPS(vkCmdDispatchBase, COMPUTE),
                      STEPS_READS_HEAPS(vkCmdDispatchIndirect, COMPUTE),
                  });
}
#else
Hooks heapHooks() {
    return {};
}
#endif

} // namespace steps::simulator
