// A shader is rewritten when a pipeline is made, since only then are its constants and its neighbors known.
#include "report.hpp"
#include "shaders/chain_copy.hpp"
#include "shaders/shaders.hpp"

namespace steps::simulator {
namespace {

using Stages = std::span<const VkPipelineShaderStageCreateInfo>;

struct ModuleCode {
    spirv::Words words;
};

VKAPI_ATTR VkResult VKAPI_CALL createAndKeepCode(VkDevice device, const VkShaderModuleCreateInfo* info,
                                                 const VkAllocationCallbacks* allocator,
                                                 VkShaderModule* handle) {
    const VkResult result = belowShaders(device).vkCreateShaderModule(device, info, allocator, handle);
    if (result == VK_SUCCESS) {
        remember(&deviceOf(device), *handle, ModuleCode{{info->pCode, info->pCode + (info->codeSize / 4)}});
    }
    return result;
}

void honorRobustness(const void* chain, spirv::Usage& usage) {
    const auto* asked = findInChain<VkPipelineRobustnessCreateInfoEXT>(
        chain, VK_STRUCTURE_TYPE_PIPELINE_ROBUSTNESS_CREATE_INFO_EXT);
    if (asked != nullptr) {
        constexpr auto robust = VK_PIPELINE_ROBUSTNESS_BUFFER_BEHAVIOR_ROBUST_BUFFER_ACCESS_EXT;
        usage.robustBuffers =
            usage.robustBuffers || asked->storageBuffers >= robust || asked->uniformBuffers >= robust;
        usage.robustImages = usage.robustImages ||
                             asked->images >= VK_PIPELINE_ROBUSTNESS_IMAGE_BEHAVIOR_ROBUST_IMAGE_ACCESS_EXT;
    }
}

/// The stages of one pipeline, with rewritten shaders in place of the program's.
class CheckedStages {
public:
    CheckedStages(VkDevice device, Stages original, const void* chain,
                  const std::optional<spirv::Words>& channels = {})
        : stages{original.begin(), original.end()}, device_{device} {
        // The fragment stage's bit is not the last, but a task's and a mesh's are in order.
        std::vector<VkPipelineShaderStageCreateInfo*> inOrder;
        std::ranges::transform(stages, std::back_inserter(inOrder), [](auto& stage) { return &stage; });
        std::ranges::sort(inOrder, {}, [](const VkPipelineShaderStageCreateInfo* stage) {
            return std::pair{stage->stage == VK_SHADER_STAGE_FRAGMENT_BIT, stage->stage};
        });
        for (VkPipelineShaderStageCreateInfo* stage : inOrder) {
            spirv::Usage usage =
                ShaderChecks::of(device).usageFor(stage->stage, stage->pName, stage->pSpecializationInfo);
            honorRobustness(chain, usage);
            honorRobustness(stage->pNext, usage);
            if (stage->stage == VK_SHADER_STAGE_FRAGMENT_BIT) {
                usage.channels = channels;
            }
            // A library may have a fragment shader and nothing before it.
            usage.suspectInputs = shaders.empty() ? stage->stage == VK_SHADER_STAGE_FRAGMENT_BIT
                                                  : shaders.back()->has(spirv::Site::Kind::passedOn);
            replace(*stage, usage);
        }
    }
    CheckedStages(const CheckedStages&) = delete;
    CheckedStages& operator=(const CheckedStages&) = delete;
    ~CheckedStages() {
        for (const VkShaderModule module : modules_) {
            belowShaders(device_).vkDestroyShaderModule(device_, module, nullptr);
        }
    }

    std::vector<VkPipelineShaderStageCreateInfo> stages;
    std::vector<CheckedShader*> shaders;

private:
    void replace(VkPipelineShaderStageCreateInfo& stage, const spirv::Usage& usage) {
        ChainCopy& chain = chains_.emplace_back(stage.pNext);
        auto* inlined = chain.find<VkShaderModuleCreateInfo>(VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO);
        const auto* kept = recall<ModuleCode>(&deviceOf(device_), stage.module);
        if (kept == nullptr && inlined == nullptr) {
            reportUnchecked("A " + nameOfStage(stage.stage) + ", since the program gives no code for it.");
            return;
        }
        const std::span<const std::uint32_t> code =
            kept != nullptr ? std::span{kept->words} : std::span{inlined->pCode, inlined->codeSize / 4};
        const std::vector<CheckedShader*> before{shaders.end() - (shaders.empty() ? 0 : 1), shaders.end()};
        shaders.push_back(&ShaderChecks::of(device_).shaderFor(code, usage, before));
        const spirv::Words& words = shaders.back()->rewritten.code;
        const VkShaderModuleCreateInfo info{.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                            .codeSize = words.size() * 4,
                                            .pCode = words.data()};
        if (words.empty()) {
            return;
        }
        if (kept == nullptr) {
            inlined->codeSize = info.codeSize;
            inlined->pCode = info.pCode;
            stage.pNext = chain.head();
        } else if (VkShaderModule module{}; belowShaders(device_).vkCreateShaderModule(
                                                device_, &info, nullptr, &module) == VK_SUCCESS) {
            stage.module = modules_.emplace_back(module);
        }
    }

    VkDevice device_;
    std::list<ChainCopy> chains_;
    std::vector<VkShaderModule> modules_;
};

void substitute(VkDevice device, VkComputePipelineCreateInfo& info, std::list<CheckedStages>& all) {
    info.stage = all.emplace_back(device, Stages{&info.stage, 1}, info.pNext).stages[0];
}

void substitute(VkDevice device, VkRayTracingPipelineCreateInfoKHR& info, std::list<CheckedStages>& all) {
    info.pStages = all.emplace_back(device, Stages{info.pStages, info.stageCount}, info.pNext).stages.data();
}

void substitute(VkDevice device, VkGraphicsPipelineCreateInfo& info, std::list<CheckedStages>& all) {
    const auto* library = findInChain<VkGraphicsPipelineLibraryCreateInfoEXT>(
        info.pNext, VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_LIBRARY_CREATE_INFO_EXT);
    constexpr VkGraphicsPipelineLibraryFlagsEXT withShaders =
        VK_GRAPHICS_PIPELINE_LIBRARY_PRE_RASTERIZATION_SHADERS_BIT_EXT |
        VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_SHADER_BIT_EXT;
    if (info.stageCount == 0 || (library != nullptr && (library->flags & withShaders) == 0)) {
        all.emplace_back(device, Stages{}, nullptr);
        return;
    }
    info.pStages =
        all.emplace_back(device, Stages{info.pStages, info.stageCount}, info.pNext, channelsOf(device, info))
            .stages.data();
}

/// `create` takes the changed descriptions.
template <typename Info, typename Create>
VkResult createSubstituted(VkDevice device, std::span<const Info> originals, const VkPipeline* handles,
                           const Create& create) {
    std::vector<Info> infos{originals.begin(), originals.end()};
    std::list<CheckedStages> all;
    for (Info& info : infos) {
        substitute(device, info, all);
    }
    const VkResult result = create(infos.data());
    for (CheckedStages& pipeline : all) {
        PipelineShaders shaders;
        std::ranges::for_each(pipeline.shaders, [&](CheckedShader* shader) { shaders.add(*shader); });
        if (const VkPipeline handle = *handles++; handle != VK_NULL_HANDLE) {
            remember(&deviceOf(device), handle, std::move(shaders));
        }
    }
    return result;
}

template <auto Create, typename Info>
VKAPI_ATTR VkResult VKAPI_CALL createCheckedPipelines(VkDevice device, VkPipelineCache cache,
                                                      std::uint32_t count, const Info* infos,
                                                      const VkAllocationCallbacks* allocator,
                                                      VkPipeline* handles) {
    return createSubstituted(device, std::span{infos, count}, handles, [&](const Info* changed) {
        return (belowShaders(device).*Create)(device, cache, count, changed, allocator, handles);
    });
}

VKAPI_ATTR VkResult VKAPI_CALL createCheckedRayPipelines(VkDevice device, VkDeferredOperationKHR deferred,
                                                         VkPipelineCache cache, std::uint32_t count,
                                                         const VkRayTracingPipelineCreateInfoKHR* infos,
                                                         const VkAllocationCallbacks* allocator,
                                                         VkPipeline* handles) {
    const auto create = [&](const VkRayTracingPipelineCreateInfoKHR* changed) {
        return belowShaders(device).vkCreateRayTracingPipelinesKHR(device, deferred, cache, count, changed,
                                                                   allocator, handles);
    };
    if (deferred != VK_NULL_HANDLE) {
        reportUnchecked("The shaders of a ray tracing pipeline whose creation is deferred.");
        return create(infos);
    }
    return createSubstituted(device, std::span{infos, count}, handles, create);
}

#ifdef VK_EXT_shader_object
VKAPI_ATTR VkResult VKAPI_CALL createCheckedShaders(VkDevice device, std::uint32_t count,
                                                    const VkShaderCreateInfoEXT* originals,
                                                    const VkAllocationCallbacks* allocator,
                                                    VkShaderEXT* handles) {
    ShaderChecks& checks = ShaderChecks::of(device);
    std::vector<VkShaderCreateInfoEXT> infos{originals, originals + count};
    std::vector<CheckedObject> objects;
    for (VkShaderCreateInfoEXT& info : infos) {
        CheckedObject& object = objects.emplace_back();
        if (info.codeType != VK_SHADER_CODE_TYPE_SPIRV_EXT) {
            reportUnchecked("A " + nameOfStage(info.stage) + ", since the program gives no code for it.");
            continue;
        }
        spirv::Usage usage = checks.usageFor(info.stage, info.pName, info.pSpecializationInfo);
        usage.suspectInputs = info.stage != VK_SHADER_STAGE_VERTEX_BIT;
        object.shader =
            &checks.shaderFor({static_cast<const std::uint32_t*>(info.pCode), info.codeSize / 4}, usage);
        if (const spirv::Words& words = object.shader->rewritten.code; !words.empty()) {
            info.pCode = words.data();
            info.codeSize = words.size() * 4;
        }
    }
    const Dispatch& vk = belowShaders(device);
    const VkResult result = vk.vkCreateShadersEXT(device, count, infos.data(), allocator, handles);
    std::vector<VkShaderEXT> unchanged(count);
    if (result == VK_SUCCESS && std::ranges::any_of(objects, &CheckedObject::shader)) {
        vk.vkCreateShadersEXT(device, count, originals, nullptr, unchanged.data());
    }
    for (std::uint32_t index = 0; result == VK_SUCCESS && index < count; ++index) {
        objects[index].unchanged = unchanged[index];
        remember(&deviceOf(device), handles[index], objects[index]);
    }
    return result;
}

VKAPI_ATTR VkResult VKAPI_CALL getUnchangedBinary(VkDevice device, VkShaderEXT handle, std::size_t* size,
                                                  void* data) {
    const auto* object = recall<CheckedObject>(&deviceOf(device), handle);
    return belowShaders(device).vkGetShaderBinaryDataEXT(
        device, object != nullptr && object->unchanged != VK_NULL_HANDLE ? object->unchanged : handle, size,
        data);
}

VKAPI_ATTR void VKAPI_CALL destroyBothShaders(VkDevice device, VkShaderEXT handle,
                                              const VkAllocationCallbacks* allocator) {
    if (const auto object = forget<CheckedObject>(&deviceOf(device), handle)) {
        belowShaders(device).vkDestroyShaderEXT(device, object->unchanged, nullptr);
    }
    belowShaders(device).vkDestroyShaderEXT(device, handle, allocator);
}
#endif

} // namespace

Hooks shaderPipelineHooks() {
    return {
        STEPS_HOOK(vkCreateShaderModule, createAndKeepCode),
        STEPS_FORGET_ON(vkDestroyShaderModule, Stage::shaders, ModuleCode),
        STEPS_HOOK(
            vkCreateGraphicsPipelines,
            (createCheckedPipelines<&Dispatch::vkCreateGraphicsPipelines, VkGraphicsPipelineCreateInfo>)),
        STEPS_HOOK(
            vkCreateComputePipelines,
            (createCheckedPipelines<&Dispatch::vkCreateComputePipelines, VkComputePipelineCreateInfo>)),
        STEPS_HOOK(vkCreateRayTracingPipelinesKHR, createCheckedRayPipelines),
        STEPS_FORGET_ON(vkDestroyPipeline, Stage::shaders, PipelineShaders),
#ifdef VK_EXT_shader_object
        STEPS_HOOK(vkCreateShadersEXT, createCheckedShaders),
        STEPS_HOOK(vkGetShaderBinaryDataEXT, getUnchangedBinary),
        STEPS_HOOK(vkDestroyShaderEXT, destroyBothShaders),
#endif
    };
}

} // namespace steps::simulator
