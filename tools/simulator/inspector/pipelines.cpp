#include "inspector/pipelines.hpp"

#include "inspector/device.hpp"
#include "inspector/journal.hpp"
#include "inspector/recording.hpp"
#include "resources/objects.hpp"
#include "trace/describe.hpp"

#include <fmt/ranges.h>

namespace steps::simulator::inspector {
namespace {

struct ReflectedModule {
    ShaderResources contents;
};

struct ReflectedPipeline {
    std::shared_ptr<const ShaderResources> contents;
};

ShaderResources reflect([[maybe_unused]] const VkShaderModuleCreateInfo& info) {
#ifdef STEPS_HAS_SPIRV_TOOLS
    if (auto resources = spirv::resourcesOf({info.pCode, info.codeSize / sizeof(std::uint32_t)})) {
        return {.resources = std::move(*resources)};
    }
#endif
    return {.complete = false};
}

std::string jsonOf(const spirv::Resource& resource) {
    std::vector<std::string> members;
    members.reserve(resource.members.size());
    for (const spirv::BlockMember& member : resource.members) {
        members.push_back(fmt::format(
            R"({{"name":{},"offset":{},"scalar":"{}","bits":{},"rows":{},"columns":{},"stride":{},"rowMajor":{}}})",
            quotedText(member.name), member.offset, member.scalar, member.bits, member.rows, member.columns,
            member.matrixStride, member.rowMajor));
    }
    return fmt::format(R"({{"name":{},"pushed":{},"set":{},"binding":{},"members":[{}]}})",
                       quotedText(resource.name), resource.isPushConstants, resource.set, resource.binding,
                       fmt::join(members, ","));
}

template <typename Item>
std::string jsonOfItems(const char* type, const Item* items, std::uint32_t count) {
    std::vector<std::string> described;
    for (std::uint32_t index = 0; items != nullptr && index < count; ++index) {
        described.push_back(describeStruct({findType(type), items + index}));
    }
    return fmt::format("[{}]", fmt::join(described, ","));
}

/// These are the pointers that the trace leaves out, since it does not know whether they are in use.
std::string optionalStateOf(VkDevice device, const VkGraphicsPipelineCreateInfo& info) {
    const Record record{findType("VkGraphicsPipelineCreateInfo"), &info};
    if (!isInUse(record, "pViewportState")) {
        return "";
    }
    const auto isSetLater = [&](VkDynamicState plain, VkDynamicState withCount) {
        const VkPipelineDynamicStateCreateInfo* dynamic = info.pDynamicState;
        return dynamic != nullptr &&
               std::ranges::any_of(
                   std::span{dynamic->pDynamicStates, dynamic->dynamicStateCount},
                   [&](VkDynamicState state) { return state == plain || state == withCount; });
    };
    std::string members;
    if (const VkPipelineViewportStateCreateInfo* view = info.pViewportState) {
        if (!isSetLater(VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT)) {
            members += R"(,"viewports":)" + jsonOfItems("VkViewport", view->pViewports, view->viewportCount);
        }
        if (!isSetLater(VK_DYNAMIC_STATE_SCISSOR, VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT)) {
            members += R"(,"scissors":)" + jsonOfItems("VkRect2D", view->pScissors, view->scissorCount);
        }
    }
    const VkImageAspectFlags aspects = aspectsDrawnBy(device, info);
    if ((aspects & VK_IMAGE_ASPECT_COLOR_BIT) != 0 && info.pColorBlendState != nullptr) {
        members += R"(,"colorBlendState":)" +
                   describeStruct({findType("VkPipelineColorBlendStateCreateInfo"), info.pColorBlendState});
    }
    if ((aspects & ~VK_IMAGE_ASPECT_COLOR_BIT) != 0 && info.pDepthStencilState != nullptr) {
        members +=
            R"(,"depthStencilState":)" +
            describeStruct({findType("VkPipelineDepthStencilStateCreateInfo"), info.pDepthStencilState});
    }
    return members;
}

template <typename Info>
std::span<const VkPipelineShaderStageCreateInfo> stagesOf(const Info& info) {
    if constexpr (requires { info.stage; }) {
        return {&info.stage, 1};
    } else {
        return {info.pStages, info.pStages != nullptr ? info.stageCount : 0};
    }
}

template <typename Info>
ShaderResources resourcesOf(VkDevice device, const Info& info) {
    ShaderResources all;
    for (const VkPipelineShaderStageCreateInfo& stage : stagesOf(info)) {
        const auto* code =
            findInChain<VkShaderModuleCreateInfo>(stage.pNext, VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO);
        const auto module = objectOf<ReflectedModule>(device, stage.module);
        all.add(module            ? module->contents
                : code != nullptr ? reflect(*code)
                                  : ShaderResources{.complete = false});
    }
    if (const auto* parts = findInChain<VkPipelineLibraryCreateInfoKHR>(
            info.pNext, VK_STRUCTURE_TYPE_PIPELINE_LIBRARY_CREATE_INFO_KHR)) {
        for (VkPipeline part : std::span{parts->pLibraries, parts->libraryCount}) {
            const auto library = objectOf<ReflectedPipeline>(device, part);
            all.add(library ? *library->contents : ShaderResources{.complete = false});
        }
    }
    return all;
}

/// Of the object that the call in progress creates next. `more` has further members of its JSON.
void addDetails(const ShaderResources& contents, const std::string& more = {}) {
    std::vector<std::string> resources;
    resources.reserve(contents.resources.size());
    for (const spirv::Resource& resource : contents.resources) {
        resources.push_back(jsonOf(resource));
    }
    if (Call* call = callInProgress()) {
        call->details.push_back(fmt::format(R"({{"isRead":{},"resources":[{}]{}}})", contents.complete,
                                            fmt::join(resources, ","), more));
    }
}

template <typename Info>
void learnPipelines(VkDevice device, std::span<const Info> infos, const VkPipeline* handles) {
    for (const Info& info : infos) {
        VkPipeline handle = *handles++;
        if (handle == VK_NULL_HANDLE) {
            continue;
        }
        const auto contents = std::make_shared<const ShaderResources>(resourcesOf(device, info));
        remember(&deviceOf(device), handle, ReflectedPipeline{contents});
        std::string state;
        if constexpr (std::is_same_v<Info, VkGraphicsPipelineCreateInfo>) {
            state = optionalStateOf(device, info);
            if (const auto* formats = findInChain<VkPipelineRenderingCreateInfo>(
                    info.pNext, VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO)) {
                expectViews(device, formats->viewMask);
            }
        }
        addDetails(*contents, state);
    }
}

VKAPI_ATTR VkResult VKAPI_CALL reflectModule(VkDevice device, const VkShaderModuleCreateInfo* info,
                                             const VkAllocationCallbacks* allocator, VkShaderModule* module) {
    const VkResult result = belowInspector(device).vkCreateShaderModule(device, info, allocator, module);
    if (result == VK_SUCCESS) {
        remember(&deviceOf(device), *module, ReflectedModule{reflect(*info)});
    }
    return result;
}

template <auto Create, typename Info>
VKAPI_ATTR VkResult VKAPI_CALL reflectPipelines(VkDevice device, VkPipelineCache cache, std::uint32_t count,
                                                const Info* infos, const VkAllocationCallbacks* allocator,
                                                VkPipeline* handles) {
    const VkResult result = (belowInspector(device).*Create)(device, cache, count, infos, allocator, handles);
    if (result == VK_SUCCESS) {
        learnPipelines(device, std::span{infos, count}, handles);
    }
    return result;
}

VKAPI_ATTR VkResult VKAPI_CALL reflectRayPipelines(VkDevice device, VkDeferredOperationKHR operation,
                                                   VkPipelineCache cache, std::uint32_t count,
                                                   const VkRayTracingPipelineCreateInfoKHR* infos,
                                                   const VkAllocationCallbacks* allocator,
                                                   VkPipeline* handles) {
    const VkResult result = belowInspector(device).vkCreateRayTracingPipelinesKHR(
        device, operation, cache, count, infos, allocator, handles);
    if (result == VK_SUCCESS) {
        learnPipelines(device, std::span{infos, count}, handles);
    }
    return result;
}

VKAPI_ATTR void VKAPI_CALL followPipeline(VkCommandBuffer commands, VkPipelineBindPoint point,
                                          VkPipeline pipeline) {
    belowInspector(commands).vkCmdBindPipeline(commands, point, pipeline);
    if (Recording* recording = recordingOf(commands)) {
        recording->bindings[point].pipeline =
            objectOf<ReflectedPipeline>(commands, pipeline).value_or(ReflectedPipeline{}).contents;
        recording->bindings[point].objects.clear();
    }
}

#ifdef VK_EXT_shader_object
struct ReflectedObject {
    ShaderResources contents;
};

VKAPI_ATTR VkResult VKAPI_CALL reflectObjects(VkDevice device, std::uint32_t count,
                                              const VkShaderCreateInfoEXT* infos,
                                              const VkAllocationCallbacks* allocator, VkShaderEXT* handles) {
    const VkResult result =
        belowInspector(device).vkCreateShadersEXT(device, count, infos, allocator, handles);
    for (std::uint32_t index = 0; result == VK_SUCCESS && index < count; ++index) {
        const VkShaderCreateInfoEXT& info = infos[index];
        const ReflectedObject object{
            info.codeType == VK_SHADER_CODE_TYPE_SPIRV_EXT
                ? reflect({.codeSize = info.codeSize, .pCode = static_cast<const std::uint32_t*>(info.pCode)})
                : ShaderResources{.complete = false}};
        addDetails(remember(&deviceOf(device), handles[index], object).contents);
    }
    return result;
}

VKAPI_ATTR void VKAPI_CALL followObjects(VkCommandBuffer commands, std::uint32_t count,
                                         const VkShaderStageFlagBits* stages, const VkShaderEXT* handles) {
    belowInspector(commands).vkCmdBindShadersEXT(commands, count, stages, handles);
    Recording* recording = recordingOf(commands);
    for (std::uint32_t index = 0; recording != nullptr && index < count; ++index) {
        Bindings& bindings = recording->bindings[bindPointOf(stages[index])];
        bindings.objects[stages[index]] =
            objectOf<ReflectedObject>(commands, handles != nullptr ? handles[index] : VK_NULL_HANDLE)
                .value_or(ReflectedObject{})
                .contents;
        const auto all = std::make_shared<ShaderResources>();
        for (const auto& [stage, contents] : bindings.objects) {
            all->add(contents);
        }
        bindings.pipeline = all;
    }
}
#endif

} // namespace

Hooks pipelineHooks() {
    return {
        STEPS_HOOK(vkCreateShaderModule, reflectModule),
        STEPS_FORGET_ON(vkDestroyShaderModule, Stage::inspector, ReflectedModule),
        STEPS_HOOK(vkCreateGraphicsPipelines, reflectPipelines<&Dispatch::vkCreateGraphicsPipelines>),
        STEPS_HOOK(vkCreateComputePipelines, reflectPipelines<&Dispatch::vkCreateComputePipelines>),
        STEPS_HOOK(vkCreateRayTracingPipelinesKHR, reflectRayPipelines),
        STEPS_FORGET_ON(vkDestroyPipeline, Stage::inspector, ReflectedPipeline),
        STEPS_HOOK(vkCmdBindPipeline, followPipeline),
#ifdef VK_EXT_shader_object
        STEPS_HOOK(vkCreateShadersEXT, reflectObjects),
        STEPS_FORGET_ON(vkDestroyShaderEXT, Stage::inspector, ReflectedObject),
        STEPS_HOOK(vkCmdBindShadersEXT, followObjects),
#endif
    };
}

} // namespace steps::simulator::inspector
