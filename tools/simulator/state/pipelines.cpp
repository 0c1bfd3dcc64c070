#include "state/pipelines.hpp"

#include "heaps/mappings.hpp"
#include "helpers.hpp"
#include "resources/attachments.hpp"
#include "resources/objects.hpp"

namespace steps::simulator {
namespace {

using SharedNeeds = std::shared_ptr<const PipelineNeeds>;

ModuleInputs inputsIn(const VkShaderModuleCreateInfo& info) {
    return readInputs({info.pCode, info.codeSize / sizeof(std::uint32_t)});
}

void addInputs(PipelineNeeds& needs, VkShaderStageFlagBits stage, const ShaderInputs& inputs) {
    needs.shaders[stage] = inputs;
    needs.sets.insert(inputs.sets.begin(), inputs.sets.end());
    if (stage == VK_SHADER_STAGE_VERTEX_BIT) {
        needs.locations = inputs.locations;
    }
    needs.hasVertexShader = needs.shaders.contains(VK_SHADER_STAGE_VERTEX_BIT);
    needs.keepsTopology = needs.hasVertexShader &&
                          needs.shaders.size() == 1 + needs.shaders.count(VK_SHADER_STAGE_FRAGMENT_BIT);
}

void addShader(VkDevice device, PipelineNeeds& needs, const VkPipelineShaderStageCreateInfo& stage) {
    const auto* code =
        findInChain<VkShaderModuleCreateInfo>(stage.pNext, VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO);
    ModuleInputs all = objectOf<ModuleInputs>(device, stage.module)
                           .value_or(code != nullptr ? inputsIn(*code) : ModuleInputs{});
    addInputs(needs, stage.stage, all[stage.pName]);
}

bool isConstantFactor(VkBlendFactor factor) {
    return factor >= VK_BLEND_FACTOR_CONSTANT_COLOR && factor <= VK_BLEND_FACTOR_ONE_MINUS_CONSTANT_ALPHA;
}

bool usesConstants(const VkPipelineColorBlendAttachmentState& blend) {
    return blend.blendEnable == VK_TRUE && blend.colorWriteMask != 0 &&
           std::ranges::any_of(std::array{blend.srcColorBlendFactor, blend.dstColorBlendFactor,
                                          blend.srcAlphaBlendFactor, blend.dstAlphaBlendFactor},
                               isConstantFactor);
}

bool involvesLibraries(const VkGraphicsPipelineCreateInfo& info) {
    return findInChain<void>(info.pNext, VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_LIBRARY_CREATE_INFO_EXT) !=
               nullptr ||
           findInChain<void>(info.pNext, VK_STRUCTURE_TYPE_PIPELINE_LIBRARY_CREATE_INFO_KHR) != nullptr ||
           (info.flags & VK_PIPELINE_CREATE_LIBRARY_BIT_KHR) != 0;
}

void addVertexInput(PipelineNeeds& needs, const VkGraphicsPipelineCreateInfo& info) {
    if (info.pInputAssemblyState != nullptr) {
        needs.fixed[VK_DYNAMIC_STATE_PRIMITIVE_TOPOLOGY] = info.pInputAssemblyState->topology;
    }
    if (!needs.dynamic.contains(VK_DYNAMIC_STATE_VERTEX_INPUT_EXT) && info.pVertexInputState != nullptr) {
        for (const VkVertexInputAttributeDescription& attribute :
             std::span{info.pVertexInputState->pVertexAttributeDescriptions,
                       info.pVertexInputState->vertexAttributeDescriptionCount}) {
            needs.bindingOfLocation[attribute.location] = attribute.binding;
        }
    }
}

/// The pointers to these parts may be invalid where there is no attachment for them.
void addFragmentState(PipelineNeeds& needs, const VkGraphicsPipelineCreateInfo& info,
                      VkImageAspectFlags aspects) {
    needs.hasViewports = true;
    needs.hasDepth = (aspects & VK_IMAGE_ASPECT_DEPTH_BIT) != 0;
    needs.hasStencil = (aspects & VK_IMAGE_ASPECT_STENCIL_BIT) != 0;
    if ((needs.hasDepth || needs.hasStencil) && info.pDepthStencilState != nullptr) {
        needs.fixed[VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE] = info.pDepthStencilState->depthTestEnable;
        needs.fixed[VK_DYNAMIC_STATE_DEPTH_BOUNDS_TEST_ENABLE] =
            info.pDepthStencilState->depthBoundsTestEnable;
        needs.fixed[VK_DYNAMIC_STATE_STENCIL_TEST_ENABLE] = info.pDepthStencilState->stencilTestEnable;
    }
    if ((aspects & VK_IMAGE_ASPECT_COLOR_BIT) != 0 && info.pColorBlendState != nullptr &&
        !needs.dynamic.contains(VK_DYNAMIC_STATE_COLOR_BLEND_ENABLE_EXT) &&
        !needs.dynamic.contains(VK_DYNAMIC_STATE_COLOR_BLEND_EQUATION_EXT)) {
        needs.blendsWithConstants = std::ranges::any_of(
            std::span{info.pColorBlendState->pAttachments, info.pColorBlendState->attachmentCount},
            usesConstants);
    }
}

PipelineNeeds describeNeeds(VkDevice device, const VkGraphicsPipelineCreateInfo& info) {
    PipelineNeeds needs;
    if (involvesLibraries(info)) {
        return needs;
    }
    for (const VkPipelineShaderStageCreateInfo& stage : std::span{info.pStages, info.stageCount}) {
        addShader(device, needs, stage);
    }
    for (std::uint32_t index = 0;
         info.pDynamicState != nullptr && index < info.pDynamicState->dynamicStateCount; ++index) {
        const VkDynamicState state = info.pDynamicState->pDynamicStates[index];
        needs.dynamic.insert(state == VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT  ? VK_DYNAMIC_STATE_VIEWPORT
                             : state == VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT ? VK_DYNAMIC_STATE_SCISSOR
                                                                            : state);
    }
    if (needs.hasVertexShader) {
        addVertexInput(needs, info);
    }
    if (const VkPipelineRasterizationStateCreateInfo* rasterization = info.pRasterizationState) {
        needs.fixed[VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE] = rasterization->rasterizerDiscardEnable;
        needs.fixed[VK_DYNAMIC_STATE_DEPTH_BIAS_ENABLE] = rasterization->depthBiasEnable;
        needs.fixed[VK_DYNAMIC_STATE_CULL_MODE] = rasterization->cullMode;
        needs.fixed[VK_DYNAMIC_STATE_POLYGON_MODE_EXT] = rasterization->polygonMode;
    }
    if (needs.dynamic.contains(VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE) ||
        needs.fixed[VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE] == VK_FALSE) {
        addFragmentState(needs, info, aspectsDrawnBy(device, info));
    }
    return needs;
}

PipelineNeeds describeNeeds(VkDevice device, const VkComputePipelineCreateInfo& info) {
    PipelineNeeds needs;
    addShader(device, needs, info.stage);
    return needs;
}

template <auto Create, typename Info>
VKAPI_ATTR VkResult VKAPI_CALL rememberNeeds(VkDevice device, VkPipelineCache cache, std::uint32_t count,
                                             const Info* infos, const VkAllocationCallbacks* allocator,
                                             VkPipeline* pipelines) {
    const VkResult result = (belowState(device).*Create)(device, cache, count, infos, allocator, pipelines);
    for (std::uint32_t index = 0; result == VK_SUCCESS && index < count; ++index) {
        const auto needs = std::make_shared<PipelineNeeds>(describeNeeds(device, infos[index]));
        if (usesHeaps(infos[index].pNext)) {
            needs->sets.clear();
        }
        remember<SharedNeeds>(&deviceOf(device), pipelines[index], needs);
    }
    return result;
}

VKAPI_ATTR VkResult VKAPI_CALL rememberInputs(VkDevice device, const VkShaderModuleCreateInfo* info,
                                              const VkAllocationCallbacks* allocator,
                                              VkShaderModule* handle) {
    const VkResult result = belowState(device).vkCreateShaderModule(device, info, allocator, handle);
    if (result == VK_SUCCESS) {
        remember(&deviceOf(device), *handle, inputsIn(*info));
    }
    return result;
}

#ifdef VK_EXT_shader_object
VKAPI_ATTR VkResult VKAPI_CALL rememberShaders(VkDevice device, std::uint32_t count,
                                               const VkShaderCreateInfoEXT* infos,
                                               const VkAllocationCallbacks* allocator, VkShaderEXT* handles) {
    const VkResult result = belowState(device).vkCreateShadersEXT(device, count, infos, allocator, handles);
    for (std::uint32_t index = 0; result == VK_SUCCESS && index < count; ++index) {
        const VkShaderCreateInfoEXT& info = infos[index];
        ShaderInputs& inputs =
            remember(&deviceOf(device), handles[index],
                     info.codeType == VK_SHADER_CODE_TYPE_SPIRV_EXT
                         ? inputsIn({.codeSize = info.codeSize,
                                     .pCode = static_cast<const std::uint32_t*>(info.pCode)})[info.pName]
                         : ShaderInputs{});
        constexpr VkShaderCreateFlagsEXT usesHeap = 0x400; // Early headers lack it.
        if ((info.flags & usesHeap) != 0) {
            inputs.sets.clear();
            inputs.descriptors.clear();
        }
    }
    return result;
}

/// The depth bounds are left out, since they matter only with their feature.
PipelineNeeds needsOfObjects(const std::map<VkShaderStageFlagBits, ShaderInputs>& shaders,
                             VkPipelineBindPoint point) {
    PipelineNeeds needs{.isOfShaderObjects = true, .hasDepth = true, .hasStencil = true};
    for (const auto& [stage, inputs] : shaders) {
        addInputs(needs, stage, inputs);
    }
    if (point == VK_PIPELINE_BIND_POINT_GRAPHICS) {
        needs.fixed[VK_DYNAMIC_STATE_DEPTH_BOUNDS_TEST_ENABLE] = VK_FALSE;
    }
    return needs;
}
#endif

bool isLines(std::uint32_t topology) {
    return topology == VK_PRIMITIVE_TOPOLOGY_LINE_LIST || topology == VK_PRIMITIVE_TOPOLOGY_LINE_STRIP ||
           topology == VK_PRIMITIVE_TOPOLOGY_LINE_LIST_WITH_ADJACENCY ||
           topology == VK_PRIMITIVE_TOPOLOGY_LINE_STRIP_WITH_ADJACENCY;
}

} // namespace

std::vector<VkDynamicState> PipelineNeeds::statesInUse(const Switches& set, bool hasColors) const {
    const auto valueOf = [&](VkDynamicState state) {
        const Switches& source = isDynamic(state) ? set : fixed;
        return source.contains(state) ? source.at(state) : 0;
    };
    std::vector<VkDynamicState> inUse;
    const auto addIf = [&](bool matters, std::initializer_list<VkDynamicState> states) {
        for (const VkDynamicState state : states) {
            if (matters && isDynamic(state)) {
                inUse.push_back(state);
            }
        }
    };
    addIf(true, {VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE});
    addIf(hasVertexShader, {VK_DYNAMIC_STATE_PRIMITIVE_TOPOLOGY, VK_DYNAMIC_STATE_PRIMITIVE_RESTART_ENABLE,
                            VK_DYNAMIC_STATE_VERTEX_INPUT_EXT});
    if (valueOf(VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE) != 0) {
        return inUse;
    }
    addIf(true, {VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR, VK_DYNAMIC_STATE_CULL_MODE,
                 VK_DYNAMIC_STATE_DEPTH_BIAS_ENABLE, VK_DYNAMIC_STATE_POLYGON_MODE_EXT,
                 VK_DYNAMIC_STATE_RASTERIZATION_SAMPLES_EXT, VK_DYNAMIC_STATE_SAMPLE_MASK_EXT,
                 VK_DYNAMIC_STATE_ALPHA_TO_COVERAGE_ENABLE_EXT});
    const auto fragment = shaders.find(VK_SHADER_STAGE_FRAGMENT_BIT);
    addIf(fragment != shaders.end() && !fragment->second.outputs.empty() && hasColors,
          {VK_DYNAMIC_STATE_COLOR_BLEND_ENABLE_EXT, VK_DYNAMIC_STATE_COLOR_WRITE_MASK_EXT});
    addIf(valueOf(VK_DYNAMIC_STATE_CULL_MODE) != 0, {VK_DYNAMIC_STATE_FRONT_FACE});
    addIf(keepsTopology && (isLines(valueOf(VK_DYNAMIC_STATE_PRIMITIVE_TOPOLOGY)) ||
                            valueOf(VK_DYNAMIC_STATE_POLYGON_MODE_EXT) == VK_POLYGON_MODE_LINE),
          {VK_DYNAMIC_STATE_LINE_WIDTH});
    addIf(valueOf(VK_DYNAMIC_STATE_DEPTH_BIAS_ENABLE) != 0, {VK_DYNAMIC_STATE_DEPTH_BIAS});
    addIf(hasDepth, {VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE, VK_DYNAMIC_STATE_DEPTH_BOUNDS_TEST_ENABLE});
    addIf(hasDepth && valueOf(VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE) != 0,
          {VK_DYNAMIC_STATE_DEPTH_WRITE_ENABLE, VK_DYNAMIC_STATE_DEPTH_COMPARE_OP});
    addIf(hasDepth && valueOf(VK_DYNAMIC_STATE_DEPTH_BOUNDS_TEST_ENABLE) != 0,
          {VK_DYNAMIC_STATE_DEPTH_BOUNDS});
    addIf(hasStencil, {VK_DYNAMIC_STATE_STENCIL_TEST_ENABLE});
    addIf(hasStencil && valueOf(VK_DYNAMIC_STATE_STENCIL_TEST_ENABLE) != 0,
          {VK_DYNAMIC_STATE_STENCIL_OP, VK_DYNAMIC_STATE_STENCIL_COMPARE_MASK,
           VK_DYNAMIC_STATE_STENCIL_WRITE_MASK, VK_DYNAMIC_STATE_STENCIL_REFERENCE});
    addIf(blendsWithConstants, {VK_DYNAMIC_STATE_BLEND_CONSTANTS});
    return inUse;
}

void BoundShaders::bind(VkCommandBuffer commands, VkPipelineBindPoint point, VkPipeline pipeline) {
    needs_[point] = objectOf<SharedNeeds>(commands, pipeline).value_or(nullptr);
}

#ifdef VK_EXT_shader_object
void BoundShaders::bind(VkCommandBuffer commands, std::span<const VkShaderStageFlagBits> stages,
                        const VkShaderEXT* shaders) {
    std::map<VkPipelineBindPoint, std::map<VkShaderStageFlagBits, ShaderInputs>> changed;
    for (std::size_t index = 0; index < stages.size(); ++index) {
        const VkPipelineBindPoint point = bindPointOf(stages[index]);
        if (at(point).isOfShaderObjects) {
            changed.try_emplace(point, at(point).shaders);
        }
        changed[point].erase(stages[index]);
        if (const auto inputs = objectOf<ShaderInputs>(commands, shaders ? shaders[index] : VK_NULL_HANDLE)) {
            changed[point][stages[index]] = *inputs;
        }
    }
    for (const auto& [point, bound] : changed) {
        needs_[point] = std::make_shared<PipelineNeeds>(needsOfObjects(bound, point));
    }
}
#endif

const PipelineNeeds& BoundShaders::at(VkPipelineBindPoint point) const {
    static const PipelineNeeds& nothing = *new PipelineNeeds;
    const auto found = needs_.find(point);
    return found != needs_.end() && found->second ? *found->second : nothing;
}

const Dispatch& belowState(const void* handle) {
    return stackOf(handle).below(Stage::state);
}

Hooks pipelineNeedsHooks() {
    return {
        STEPS_HOOK(vkCreateShaderModule, rememberInputs),
        STEPS_FORGET_ON(vkDestroyShaderModule, Stage::state, ModuleInputs),
        STEPS_HOOK(vkCreateGraphicsPipelines, rememberNeeds<&Dispatch::vkCreateGraphicsPipelines>),
        STEPS_HOOK(vkCreateComputePipelines, rememberNeeds<&Dispatch::vkCreateComputePipelines>),
        STEPS_FORGET_ON(vkDestroyPipeline, Stage::state, SharedNeeds),
#ifdef VK_EXT_shader_object
        STEPS_HOOK(vkCreateShadersEXT, rememberShaders),
        STEPS_FORGET_ON(vkDestroyShaderEXT, Stage::state, ShaderInputs),
#endif
    };
}

} // namespace steps::simulator
