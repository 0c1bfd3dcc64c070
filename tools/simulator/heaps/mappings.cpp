#include "heaps/mappings.hpp"

#include "helpers.hpp"
#include "report.hpp"
#include "resources/objects.hpp"
#include "state/shader_inputs.hpp"

#include <fmt/format.h>

namespace steps::simulator {

const Dispatch& belowHeaps(const void* handle) {
    return stackOf(handle).below(Stage::heaps);
}

#ifdef VK_EXT_descriptor_heap
namespace {

/// Under the number 0, a device that has the extension has this.
struct HasHeaps {};

struct HeapModule {
    ModuleInputs inputs;
};

struct DescriptorKind {
    /// Read-only and writable resources are not told apart.
    VkSpirvResourceTypeFlagsEXT mask = 0;
    VkDescriptorType type{};
};

DescriptorKind kindOfBinding(const ShaderBinding& binding) {
    switch (binding.kind) {
    case ShaderBinding::sampler:
        return {VK_SPIRV_RESOURCE_TYPE_SAMPLER_BIT_EXT, VK_DESCRIPTOR_TYPE_SAMPLER};
    case ShaderBinding::sampledImage:
        return {VK_SPIRV_RESOURCE_TYPE_SAMPLED_IMAGE_BIT_EXT, VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE};
    case ShaderBinding::combined:
        return {VK_SPIRV_RESOURCE_TYPE_COMBINED_SAMPLED_IMAGE_BIT_EXT, VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE};
    case ShaderBinding::storageImage:
        return {VK_SPIRV_RESOURCE_TYPE_READ_ONLY_IMAGE_BIT_EXT |
                    VK_SPIRV_RESOURCE_TYPE_READ_WRITE_IMAGE_BIT_EXT,
                VK_DESCRIPTOR_TYPE_STORAGE_IMAGE};
    case ShaderBinding::uniformBuffer:
        return {VK_SPIRV_RESOURCE_TYPE_UNIFORM_BUFFER_BIT_EXT, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER};
    case ShaderBinding::storageBuffer:
        return {VK_SPIRV_RESOURCE_TYPE_READ_ONLY_STORAGE_BUFFER_BIT_EXT |
                    VK_SPIRV_RESOURCE_TYPE_READ_WRITE_STORAGE_BUFFER_BIT_EXT,
                VK_DESCRIPTOR_TYPE_STORAGE_BUFFER};
    default:
        return {};
    }
}

/// The descriptor that `source` gives a binding, and the sampler too if it is a combined image sampler.
template <typename Source>
void addDescriptors(std::vector<MappedRead>& reads, VkPhysicalDevice gpu, const ShaderBinding& binding,
                    MappedRead read, std::uint32_t shaderIndex, const Source& source) {
    constexpr bool isPushed = std::is_same_v<Source, VkDescriptorMappingSourcePushIndexEXT>;
    const auto sizeOf = [&](VkDescriptorType type) {
        return binding.isArray ? 0 : heapDescriptorSize(gpu, type);
    };
    if (binding.isArray) {
        reportUnchecked("Whether the elements of an array of descriptors lie within their heap.");
    }
    const bool isCombined = binding.kind == ShaderBinding::combined;
    MappedRead sampler = read;
    sampler.heap = HeapKind::samplers;
    sampler.offset = source.samplerHeapOffset + VkDeviceSize{shaderIndex} * source.samplerHeapArrayStride;
    sampler.size = sizeOf(VK_DESCRIPTOR_TYPE_SAMPLER);
    read.heap = binding.kind == ShaderBinding::sampler ? HeapKind::samplers : HeapKind::resources;
    read.offset = source.heapOffset + VkDeviceSize{shaderIndex} * source.heapArrayStride;
    read.size = sizeOf(kindOfBinding(binding).type);
    if constexpr (isPushed) {
        read.pushOffset = source.pushOffset;
        read.indexStride = source.heapIndexStride;
        sampler.pushOffset = source.samplerPushOffset;
        sampler.indexStride = source.samplerHeapIndexStride;
        if (isCombined && source.useCombinedImageSamplerIndex == VK_TRUE) {
            read.indexMask = 0xFFFFF;
            sampler.pushOffset = source.pushOffset;
            sampler.indexShift = 20;
        }
    }
    const bool isEmbedded = source.pEmbeddedSampler != nullptr;
    if (binding.kind != ShaderBinding::sampler || !isEmbedded) {
        reads.push_back(read);
    }
    if (isCombined && !isEmbedded) {
        reads.push_back(sampler);
    }
}

void addMapped(std::vector<MappedRead>& reads, VkPhysicalDevice gpu, const ShaderBinding& binding,
               std::span<const VkDescriptorSetAndBindingMappingEXT> mappings) {
    const auto applies = [&](const VkDescriptorSetAndBindingMappingEXT& mapping) {
        return mapping.descriptorSet == binding.set && binding.binding >= mapping.firstBinding &&
               binding.binding - mapping.firstBinding < mapping.bindingCount &&
               (mapping.resourceMask & kindOfBinding(binding).mask) != 0;
    };
    const std::string name = fmt::format("set {}, binding {}", binding.set, binding.binding);
    if (std::ranges::count_if(mappings, applies) == 1) {
        const VkDescriptorSetAndBindingMappingEXT& mapping = *std::ranges::find_if(mappings, applies);
        const std::uint32_t shaderIndex = binding.binding - mapping.firstBinding;
        switch (mapping.source) {
        case VK_DESCRIPTOR_MAPPING_SOURCE_HEAP_WITH_CONSTANT_OFFSET_EXT:
            return addDescriptors(reads, gpu, binding, {name}, shaderIndex,
                                  mapping.sourceData.constantOffset);
        case VK_DESCRIPTOR_MAPPING_SOURCE_HEAP_WITH_PUSH_INDEX_EXT:
            return addDescriptors(reads, gpu, binding, {name}, shaderIndex, mapping.sourceData.pushIndex);
        case VK_DESCRIPTOR_MAPPING_SOURCE_PUSH_DATA_EXT:
            return reads.push_back({.name = name, .pushOffset = mapping.sourceData.pushDataOffset});
        default:
            break;
        }
    }
    reportUnchecked(fmt::format("What a shader reads through the descriptor heap mapping of {}.", name));
}

std::span<const VkPipelineShaderStageCreateInfo> heapStagesOf(const VkComputePipelineCreateInfo& info) {
    return {&info.stage, 1};
}

/// A library's stages may be invalid.
std::span<const VkPipelineShaderStageCreateInfo> heapStagesOf(const VkGraphicsPipelineCreateInfo& info) {
    if (findInChain<void>(info.pNext, VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_LIBRARY_CREATE_INFO_EXT) !=
            nullptr ||
        findInChain<void>(info.pNext, VK_STRUCTURE_TYPE_PIPELINE_LIBRARY_CREATE_INFO_KHR) != nullptr) {
        reportUnchecked("The descriptor heap mappings of a pipeline that is made of libraries.");
        return {};
    }
    return {info.pStages, info.stageCount};
}

HeapModule heapModuleOf(const VkShaderModuleCreateInfo& info) {
    return {readInputs({info.pCode, info.codeSize / sizeof(std::uint32_t)})};
}

MappedReads readsOfStages(VkDevice device, std::span<const VkPipelineShaderStageCreateInfo> stages) {
    auto reads = std::make_shared<std::vector<MappedRead>>();
    for (const VkPipelineShaderStageCreateInfo& stage : stages) {
        const auto* code =
            findInChain<VkShaderModuleCreateInfo>(stage.pNext, VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO);
        const auto* mappings = findInChain<VkShaderDescriptorSetAndBindingMappingInfoEXT>(
            stage.pNext, VK_STRUCTURE_TYPE_SHADER_DESCRIPTOR_SET_AND_BINDING_MAPPING_INFO_EXT);
        HeapModule module = objectOf<HeapModule>(device, stage.module)
                                .value_or(code != nullptr ? heapModuleOf(*code) : HeapModule{});
        if (mappings != nullptr) {
            for (const ShaderBinding& binding : module.inputs[stage.pName].bindings) {
                addMapped(*reads, deviceOf(device).gpu, binding,
                          {mappings->pMappings, mappings->mappingCount});
            }
        }
    }
    return reads;
}

template <auto Create, typename Info>
VKAPI_ATTR VkResult VKAPI_CALL rememberMappings(VkDevice device, VkPipelineCache cache, std::uint32_t count,
                                                const Info* infos, const VkAllocationCallbacks* allocator,
                                                VkPipeline* pipelines) {
    const VkResult result = (belowHeaps(device).*Create)(device, cache, count, infos, allocator, pipelines);
    for (std::uint32_t index = 0; result == VK_SUCCESS && index < count; ++index) {
        if (usesHeaps(infos[index].pNext)) {
            remember<MappedReads>(&deviceOf(device), pipelines[index],
                                  readsOfStages(device, heapStagesOf(infos[index])));
        }
    }
    return result;
}

VKAPI_ATTR VkResult VKAPI_CALL rememberBindings(VkDevice device, const VkShaderModuleCreateInfo* info,
                                                const VkAllocationCallbacks* allocator,
                                                VkShaderModule* handle) {
    const VkResult result = belowHeaps(device).vkCreateShaderModule(device, info, allocator, handle);
    if (result == VK_SUCCESS && recall<HasHeaps>(&deviceOf(device), 0) != nullptr) {
        remember(&deviceOf(device), *handle, heapModuleOf(*info));
    }
    return result;
}

VKAPI_ATTR VkResult VKAPI_CALL noteHeapDevice(VkPhysicalDevice gpu, const VkDeviceCreateInfo* info,
                                              const VkAllocationCallbacks* allocator, VkDevice* handle) {
    const VkResult result = belowHeaps(gpu).vkCreateDevice(gpu, info, allocator, handle);
    if (result == VK_SUCCESS && enables(*info, VK_EXT_DESCRIPTOR_HEAP_EXTENSION_NAME)) {
        remember<HasHeaps>(&deviceOf(*handle), 0);
    }
    return result;
}

} // namespace

bool usesHeaps(const void* chain) {
    const auto* wider = findInChain<VkPipelineCreateFlags2CreateInfo>(
        chain, VK_STRUCTURE_TYPE_PIPELINE_CREATE_FLAGS_2_CREATE_INFO);
    return wider != nullptr && (wider->flags & VK_PIPELINE_CREATE_2_DESCRIPTOR_HEAP_BIT_EXT) != 0;
}

MappedReads mappedReadsOf(VkCommandBuffer commands, VkPipeline pipeline) {
    return objectOf<MappedReads>(commands, pipeline).value_or(nullptr);
}

Hooks heapMappingHooks() {
    return {
        STEPS_HOOK(vkCreateDevice, noteHeapDevice),
        STEPS_HOOK(vkCreateShaderModule, rememberBindings),
        STEPS_FORGET_ON(vkDestroyShaderModule, Stage::heaps, HeapModule),
        STEPS_HOOK(vkCreateGraphicsPipelines, rememberMappings<&Dispatch::vkCreateGraphicsPipelines>),
        STEPS_HOOK(vkCreateComputePipelines, rememberMappings<&Dispatch::vkCreateComputePipelines>),
        STEPS_FORGET_ON(vkDestroyPipeline, Stage::heaps, MappedReads),
    };
}
#else
bool usesHeaps(const void* /*chain*/) {
    return false;
}
#endif

} // namespace steps::simulator
