// Validation reports state that a command buffer has never set. It misses state that was set and then became
// undefined, which a software driver keeps: all of it after vkCmdExecuteCommands, and the viewport and the
// scissor after a pipeline in which they are static.
#include "helpers.hpp"
#include "report.hpp"
#include "resources/uses.hpp"
#include "settings.hpp"
#include "state/pipelines.hpp"

#include <fmt/format.h>

namespace steps::simulator {
namespace {

struct StatePiece {
    enum Kind { pipeline, shader, descriptorSet, vertexBuffer, indexBuffer, dynamic };

    Kind kind = pipeline;
    /// Of the set or the binding, or a VkShaderStageFlagBits, or a VkDynamicState.
    std::uint32_t number = 0;
    VkPipelineBindPoint point = VK_PIPELINE_BIND_POINT_GRAPHICS;

    auto operator<=>(const StatePiece&) const = default;

    [[nodiscard]] std::string description() const {
        switch (kind) {
        case pipeline:
            return "a pipeline";
        case shader:
            return fmt::format("the shader object of {}", nameOf(*findType("VkShaderStageFlagBits"), number));
        case descriptorSet:
            return fmt::format("descriptor set {}", number);
        case vertexBuffer:
            return fmt::format("the vertex buffer of binding {}", number);
        case indexBuffer:
            return "an index buffer";
        default:
            return nameOf(*findType("VkDynamicState"), number);
        }
    }
};

StatePiece pieceOf(VkDynamicState state) {
    return {StatePiece::dynamic, static_cast<std::uint32_t>(state)};
}

/// Of a command buffer that is being recorded.
struct CommandState {
    std::set<StatePiece> valid;
    /// Each with the event that made it undefined.
    std::map<StatePiece, const char*> lost;
    BoundShaders shaders;
    /// Whether the last dynamic rendering has color attachments.
    bool hasColors = false;
    Switches switches;
    std::map<std::uint32_t, std::uint32_t> bindingOfLocation;

    void set(const StatePiece& piece) {
        valid.insert(piece);
        lost.erase(piece);
    }
};

CommandState& stateOf(VkCommandBuffer commands) {
    CommandState* state = recall<CommandState>(&deviceOf(commands), commands);
    return state != nullptr ? *state : remember<CommandState>(&deviceOf(commands), commands);
}

template <auto BeginOrEnd, typename... Rest>
VKAPI_ATTR VkResult VKAPI_CALL forgetState(VkCommandBuffer commands, Rest... rest) {
    forget<CommandState>(&deviceOf(commands), commands);
    return (belowState(commands).*BeginOrEnd)(commands, rest...);
}

VKAPI_ATTR void VKAPI_CALL loseAllState(VkCommandBuffer commands, std::uint32_t count,
                                        const VkCommandBuffer* secondaries) {
    CommandState& state = stateOf(commands);
    for (const StatePiece& piece : state.valid) {
        state.lost[piece] = "vkCmdExecuteCommands";
    }
    state.valid.clear();
    belowState(commands).vkCmdExecuteCommands(commands, count, secondaries);
}

VKAPI_ATTR void VKAPI_CALL setPipeline(VkCommandBuffer commands, VkPipelineBindPoint point,
                                       VkPipeline pipeline) {
    CommandState& state = stateOf(commands);
    state.set({.kind = StatePiece::pipeline, .point = point});
    state.shaders.bind(commands, point, pipeline);
    const PipelineNeeds& needs = state.shaders.at(point);
    for (const VkDynamicState which : {VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR}) {
        if (needs.hasViewports && !needs.dynamic.contains(which) && state.valid.erase(pieceOf(which)) > 0) {
            state.lost[pieceOf(which)] = "binding a pipeline in which it is static";
        }
    }
    belowState(commands).vkCmdBindPipeline(commands, point, pipeline);
}

#ifdef VK_EXT_shader_object
VKAPI_ATTR void VKAPI_CALL setShaders(VkCommandBuffer commands, std::uint32_t count,
                                      const VkShaderStageFlagBits* stages, const VkShaderEXT* shaders) {
    CommandState& state = stateOf(commands);
    state.shaders.bind(commands, {stages, count}, shaders);
    for (const VkShaderStageFlagBits stage : std::span{stages, count}) {
        state.set({StatePiece::shader, static_cast<std::uint32_t>(stage)});
    }
    belowState(commands).vkCmdBindShadersEXT(commands, count, stages, shaders);
}
#endif

VKAPI_ATTR void VKAPI_CALL noteColors(VkCommandBuffer commands, const VkRenderingInfo* info) {
    stateOf(commands).hasColors = info->colorAttachmentCount > 0;
    belowState(commands).vkCmdBeginRendering(commands, info);
}

/// For a command that supplies state of this kind in a way that is not followed here.
template <auto Command, StatePiece::Kind Kind, typename... Rest>
VKAPI_ATTR void VKAPI_CALL trustAll(VkCommandBuffer commands, Rest... rest) {
    CommandState& state = stateOf(commands);
    std::erase_if(state.lost, [](const auto& entry) { return entry.first.kind == Kind; });
    (belowState(commands).*Command)(commands, rest...);
}

template <auto Command, typename Info>
VKAPI_ATTR void VKAPI_CALL loseSets(VkCommandBuffer commands, const Info* info) {
    CommandState& state = stateOf(commands);
    std::erase_if(state.valid, [&](const StatePiece& piece) {
        if (piece.kind == StatePiece::descriptorSet) {
            state.lost[piece] = "a command for descriptor heaps or push data";
        }
        return piece.kind == StatePiece::descriptorSet;
    });
    (belowState(commands).*Command)(commands, info);
}

template <auto Bind, typename... Rest>
VKAPI_ATTR void VKAPI_CALL setSets(VkCommandBuffer commands, VkPipelineBindPoint point,
                                   VkPipelineLayout layout, std::uint32_t first, std::uint32_t count,
                                   Rest... rest) {
    for (std::uint32_t index = 0; index < count; ++index) {
        stateOf(commands).set({StatePiece::descriptorSet, first + index, point});
    }
    (belowState(commands).*Bind)(commands, point, layout, first, count, rest...);
}

template <auto Push, typename... Rest>
VKAPI_ATTR void VKAPI_CALL setOneSet(VkCommandBuffer commands, VkPipelineBindPoint point,
                                     VkPipelineLayout layout, std::uint32_t set, Rest... rest) {
    stateOf(commands).set({StatePiece::descriptorSet, set, point});
    (belowState(commands).*Push)(commands, point, layout, set, rest...);
}

#ifdef VK_KHR_maintenance6
VKAPI_ATTR void VKAPI_CALL setSets2(VkCommandBuffer commands, const VkBindDescriptorSetsInfoKHR* info) {
    const VkShaderStageFlags forCompute = info->stageFlags & VK_SHADER_STAGE_COMPUTE_BIT;
    for (std::uint32_t set = info->firstSet; set < info->firstSet + info->descriptorSetCount; ++set) {
        if (forCompute != 0) {
            stateOf(commands).set({StatePiece::descriptorSet, set, VK_PIPELINE_BIND_POINT_COMPUTE});
        }
        if (forCompute != info->stageFlags) {
            stateOf(commands).set({StatePiece::descriptorSet, set, VK_PIPELINE_BIND_POINT_GRAPHICS});
        }
    }
    belowState(commands).vkCmdBindDescriptorSets2KHR(commands, info);
}
#endif

template <auto Bind, typename... Rest>
VKAPI_ATTR void VKAPI_CALL setVertices(VkCommandBuffer commands, std::uint32_t first, std::uint32_t count,
                                       Rest... rest) {
    for (std::uint32_t index = 0; index < count; ++index) {
        stateOf(commands).set({StatePiece::vertexBuffer, first + index});
    }
    (belowState(commands).*Bind)(commands, first, count, rest...);
}

template <auto Bind, typename... Rest>
VKAPI_ATTR void VKAPI_CALL setIndices(VkCommandBuffer commands, Rest... rest) {
    stateOf(commands).set({StatePiece::indexBuffer});
    (belowState(commands).*Bind)(commands, rest...);
}

template <auto Set, VkDynamicState State, typename... Rest>
VKAPI_ATTR void VKAPI_CALL setState(VkCommandBuffer commands, Rest... rest) {
    stateOf(commands).set(pieceOf(State));
    (belowState(commands).*Set)(commands, rest...);
}

template <auto Set, VkDynamicState State, typename Value>
VKAPI_ATTR void VKAPI_CALL setSwitch(VkCommandBuffer commands, Value value) {
    stateOf(commands).switches[State] = value;
    setState<Set, State>(commands, value);
}

/// A face that is left out matters only if a triangle shows it, so it gets another value, and no finding.
template <auto Set, VkDynamicState State, typename... Values>
VKAPI_ATTR void VKAPI_CALL setStencil(VkCommandBuffer commands, VkStencilFaceFlags faces, Values... values) {
    if (!stateOf(commands).valid.contains(pieceOf(State))) {
        // Each of the enums has eight values.
        (belowState(commands).*Set)(commands, VK_STENCIL_FACE_FRONT_AND_BACK,
                                    static_cast<Values>(values ^ (std::is_enum_v<Values> ? 7U : ~0U))...);
    }
    setState<Set, State>(commands, faces, values...);
}

VKAPI_ATTR void VKAPI_CALL setVertexInput(VkCommandBuffer commands, std::uint32_t bindingCount,
                                          const VkVertexInputBindingDescription2EXT* bindings,
                                          std::uint32_t count,
                                          const VkVertexInputAttributeDescription2EXT* attributes) {
    CommandState& state = stateOf(commands);
    state.bindingOfLocation.clear();
    for (const VkVertexInputAttributeDescription2EXT& attribute : std::span{attributes, count}) {
        state.bindingOfLocation[attribute.location] = attribute.binding;
    }
    setState<&Dispatch::vkCmdSetVertexInputEXT, VK_DYNAMIC_STATE_VERTEX_INPUT_EXT>(
        commands, bindingCount, bindings, count, attributes);
}

enum class Work { draw, indexedDraw, dispatch, rayTrace };

std::vector<StatePiece> piecesInUse(const CommandState& state, Work work) {
    const VkPipelineBindPoint point = work == Work::dispatch   ? VK_PIPELINE_BIND_POINT_COMPUTE
                                      : work == Work::rayTrace ? VK_PIPELINE_BIND_POINT_RAY_TRACING_KHR
                                                               : VK_PIPELINE_BIND_POINT_GRAPHICS;
    const PipelineNeeds& needs = state.shaders.at(point);
    std::vector<StatePiece> pieces;
    if (needs.isOfShaderObjects) {
        for (const auto& [stage, inputs] : needs.shaders) {
            pieces.push_back({StatePiece::shader, static_cast<std::uint32_t>(stage)});
        }
    } else {
        pieces.push_back({.kind = StatePiece::pipeline, .point = point});
    }
    if (work == Work::indexedDraw) {
        pieces.push_back({StatePiece::indexBuffer});
    }
    for (const std::uint32_t set : needs.sets) {
        pieces.push_back({StatePiece::descriptorSet, set, point});
    }
    if (point != VK_PIPELINE_BIND_POINT_GRAPHICS) {
        return pieces;
    }
    for (const VkDynamicState which : needs.statesInUse(state.switches, state.hasColors)) {
        pieces.push_back(pieceOf(which));
    }
    for (const auto& [location, binding] : needs.isDynamic(VK_DYNAMIC_STATE_VERTEX_INPUT_EXT)
                                               ? state.bindingOfLocation
                                               : needs.bindingOfLocation) {
        if (needs.locations.contains(location)) {
            pieces.push_back({StatePiece::vertexBuffer, binding});
        }
    }
    return pieces;
}

void checkState(VkCommandBuffer commands, Work work) {
    const CommandState& state = stateOf(commands);
    if (state.lost.empty()) {
        return;
    }
    for (const StatePiece& piece : piecesInUse(state, work)) {
        if (const auto lost = state.lost.find(piece); lost != state.lost.end()) {
            reportFinding(
                "lost-state",
                fmt::format("A {} uses {}, which was set before {} and not since. That left it undefined.",
                            work < Work::dispatch ? "draw" : "dispatch", piece.description(), lost->second),
                {.suspects = {{currentCommand()}},
                 .detail = fmt::format("{} {}", piece.description(), currentCommand().chain)});
        }
    }
}

template <auto Run, Work Kind, typename... Rest>
VKAPI_ATTR void VKAPI_CALL checkThenRun(VkCommandBuffer commands, Rest... rest) {
    checkState(commands, Kind);
    (belowState(commands).*Run)(commands, rest...);
}

#define STEPS_SETS(kind, name, state) STEPS_HOOK(name, (set##kind<&Dispatch::name, VK_DYNAMIC_STATE_##state>))
#define STEPS_TRUSTS(name, kind) STEPS_HOOK(name, (trustAll<&Dispatch::name, StatePiece::kind>))
#define STEPS_WORK(name, work) STEPS_HOOK(name, (checkThenRun<&Dispatch::name, Work::work>))

} // namespace

Hooks stateHooks() {
    if (!profile().poison) {
        return followsUses() ? pipelineNeedsHooks() : Hooks{};
    }
    const Hooks commands{
        STEPS_HOOK(vkBeginCommandBuffer, forgetState<&Dispatch::vkBeginCommandBuffer>),
        STEPS_HOOK(vkEndCommandBuffer, forgetState<&Dispatch::vkEndCommandBuffer>),
        STEPS_HOOK(vkCmdExecuteCommands, loseAllState),
        STEPS_HOOK(vkCmdBindPipeline, setPipeline),
        STEPS_HOOK(vkCmdBeginRendering, noteColors),
        STEPS_HOOK(vkCmdBindDescriptorSets, setSets<&Dispatch::vkCmdBindDescriptorSets>),
        STEPS_HOOK(vkCmdSetDescriptorBufferOffsetsEXT,
                   setSets<&Dispatch::vkCmdSetDescriptorBufferOffsetsEXT>),
        STEPS_HOOK(vkCmdPushDescriptorSetKHR, setOneSet<&Dispatch::vkCmdPushDescriptorSetKHR>),
        STEPS_HOOK(vkCmdBindDescriptorBufferEmbeddedSamplersEXT,
                   setOneSet<&Dispatch::vkCmdBindDescriptorBufferEmbeddedSamplersEXT>),
        STEPS_TRUSTS(vkCmdPushDescriptorSetWithTemplateKHR, descriptorSet),
        STEPS_HOOK(vkCmdBindVertexBuffers, setVertices<&Dispatch::vkCmdBindVertexBuffers>),
        STEPS_HOOK(vkCmdBindVertexBuffers2, setVertices<&Dispatch::vkCmdBindVertexBuffers2>),
        STEPS_HOOK(vkCmdBindIndexBuffer, setIndices<&Dispatch::vkCmdBindIndexBuffer>),
        STEPS_HOOK(vkCmdSetVertexInputEXT, setVertexInput),
        STEPS_SETS(State, vkCmdSetViewport, VIEWPORT),
        STEPS_SETS(State, vkCmdSetViewportWithCount, VIEWPORT),
        STEPS_SETS(State, vkCmdSetScissor, SCISSOR),
        STEPS_SETS(State, vkCmdSetScissorWithCount, SCISSOR),
        STEPS_SETS(State, vkCmdSetLineWidth, LINE_WIDTH),
        STEPS_SETS(State, vkCmdSetDepthBias, DEPTH_BIAS),
        STEPS_SETS(State, vkCmdSetBlendConstants, BLEND_CONSTANTS),
        STEPS_SETS(State, vkCmdSetDepthBounds, DEPTH_BOUNDS),
        STEPS_SETS(State, vkCmdSetFrontFace, FRONT_FACE),
        STEPS_SETS(State, vkCmdSetDepthWriteEnable, DEPTH_WRITE_ENABLE),
        STEPS_SETS(State, vkCmdSetDepthCompareOp, DEPTH_COMPARE_OP),
        STEPS_SETS(State, vkCmdSetPrimitiveRestartEnable, PRIMITIVE_RESTART_ENABLE),
        STEPS_SETS(State, vkCmdSetRasterizationSamplesEXT, RASTERIZATION_SAMPLES_EXT),
        STEPS_SETS(State, vkCmdSetSampleMaskEXT, SAMPLE_MASK_EXT),
        STEPS_SETS(State, vkCmdSetAlphaToCoverageEnableEXT, ALPHA_TO_COVERAGE_ENABLE_EXT),
        STEPS_SETS(State, vkCmdSetColorBlendEnableEXT, COLOR_BLEND_ENABLE_EXT),
        STEPS_SETS(State, vkCmdSetColorWriteMaskEXT, COLOR_WRITE_MASK_EXT),
        STEPS_SETS(Switch, vkCmdSetCullMode, CULL_MODE),
        STEPS_SETS(Switch, vkCmdSetPrimitiveTopology, PRIMITIVE_TOPOLOGY),
        STEPS_SETS(Switch, vkCmdSetDepthTestEnable, DEPTH_TEST_ENABLE),
        STEPS_SETS(Switch, vkCmdSetDepthBoundsTestEnable, DEPTH_BOUNDS_TEST_ENABLE),
        STEPS_SETS(Switch, vkCmdSetStencilTestEnable, STENCIL_TEST_ENABLE),
        STEPS_SETS(Switch, vkCmdSetRasterizerDiscardEnable, RASTERIZER_DISCARD_ENABLE),
        STEPS_SETS(Switch, vkCmdSetDepthBiasEnable, DEPTH_BIAS_ENABLE),
        STEPS_SETS(Switch, vkCmdSetPolygonModeEXT, POLYGON_MODE_EXT),
        STEPS_SETS(Stencil, vkCmdSetStencilOp, STENCIL_OP),
        STEPS_SETS(Stencil, vkCmdSetStencilCompareMask, STENCIL_COMPARE_MASK),
        STEPS_SETS(Stencil, vkCmdSetStencilWriteMask, STENCIL_WRITE_MASK),
        STEPS_SETS(Stencil, vkCmdSetStencilReference, STENCIL_REFERENCE),
        STEPS_WORK(vkCmdDraw, draw),
        STEPS_WORK(vkCmdDrawIndirect, draw),
        STEPS_WORK(vkCmdDrawIndirectCount, draw),
        STEPS_WORK(vkCmdDrawIndirectByteCountEXT, draw),
        STEPS_WORK(vkCmdDrawMultiEXT, draw),
        STEPS_WORK(vkCmdDrawMeshTasksEXT, draw),
        STEPS_WORK(vkCmdDrawMeshTasksIndirectEXT, draw),
        STEPS_WORK(vkCmdDrawMeshTasksIndirectCountEXT, draw),
        STEPS_WORK(vkCmdDrawIndexed, indexedDraw),
        STEPS_WORK(vkCmdDrawIndexedIndirect, indexedDraw),
        STEPS_WORK(vkCmdDrawIndexedIndirectCount, indexedDraw),
        STEPS_WORK(vkCmdDrawMultiIndexedEXT, indexedDraw),
        STEPS_WORK(vkCmdDispatch, dispatch),
        STEPS_WORK(vkCmdDispatchBase, dispatch),
        STEPS_WORK(vkCmdDispatchIndirect, dispatch),
        STEPS_WORK(vkCmdTraceRaysKHR, rayTrace),
        STEPS_WORK(vkCmdTraceRaysIndirectKHR, rayTrace),
        STEPS_WORK(vkCmdTraceRaysIndirect2KHR, rayTrace),
#ifdef VK_KHR_maintenance5
        STEPS_HOOK(vkCmdBindIndexBuffer2KHR, setIndices<&Dispatch::vkCmdBindIndexBuffer2KHR>),
#endif
#ifdef VK_KHR_maintenance6
        STEPS_HOOK(vkCmdBindDescriptorSets2KHR, setSets2),
        STEPS_TRUSTS(vkCmdPushDescriptorSet2KHR, descriptorSet),
        STEPS_TRUSTS(vkCmdPushDescriptorSetWithTemplate2KHR, descriptorSet),
        STEPS_TRUSTS(vkCmdSetDescriptorBufferOffsets2EXT, descriptorSet),
        STEPS_TRUSTS(vkCmdBindDescriptorBufferEmbeddedSamplers2EXT, descriptorSet),
#endif
#ifdef VK_EXT_descriptor_heap
        STEPS_HOOK(vkCmdBindResourceHeapEXT, loseSets<&Dispatch::vkCmdBindResourceHeapEXT>),
        STEPS_HOOK(vkCmdBindSamplerHeapEXT, loseSets<&Dispatch::vkCmdBindSamplerHeapEXT>),
        STEPS_HOOK(vkCmdPushDataEXT, loseSets<&Dispatch::vkCmdPushDataEXT>),
#endif
#ifdef VK_EXT_shader_object
        STEPS_HOOK(vkCmdBindShadersEXT, setShaders),
#endif
#ifdef VK_EXT_depth_bias_control
        STEPS_SETS(State, vkCmdSetDepthBias2EXT, DEPTH_BIAS),
#endif
    };
    return joined(pipelineNeedsHooks(), commands);
}

} // namespace steps::simulator
