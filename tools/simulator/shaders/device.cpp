// A device gets the features that checked shaders need, whether the program has asked for them or not.
#include "gpu/chain.hpp"
#include "report.hpp"
#include "settings.hpp"
#include "shaders/chain_copy.hpp"
#include "shaders/shaders.hpp"

namespace steps::simulator {
namespace {

VkPhysicalDeviceFeatures plainFeaturesOf(const VkDeviceCreateInfo& info) {
    const auto* chained =
        findInChain<VkPhysicalDeviceFeatures2>(info.pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2);
    const VkPhysicalDeviceFeatures* plain = chained != nullptr ? &chained->features : info.pEnabledFeatures;
    return plain != nullptr ? *plain : VkPhysicalDeviceFeatures{};
}

spirv::Usage usageOn(const VkDeviceCreateInfo& info) {
    // A null descriptor is a buffer or an image with nothing in it.
    const bool hasNull = hasFeature(info, "nullDescriptor");
    const auto otherDraws = {"VK_EXT_multi_draw",
                             "VK_EXT_transform_feedback",
                             "VK_KHR_pipeline_library",
                             "VK_NV_mesh_shader",
                             "VK_EXT_device_generated_commands",
                             "VK_NV_ray_tracing",
                             "VK_NV_device_generated_commands",
                             "VK_KHR_ray_tracing_maintenance1"};
    return {
        .robustBuffers = plainFeaturesOf(info).robustBufferAccess != VK_FALSE || hasNull,
        .robustImages =
            hasFeature(info, "robustImageAccess") || hasFeature(info, "robustImageAccess2") || hasNull,
        .signedRemainders = hasFeature(info, "maintenance8"),
        .countsDraws =
            std::ranges::none_of(otherDraws, [&](const char* name) { return enables(info, name); }),
        .checks = profile().shaders.checks,
        .halfPrecision = profile().shaders.halfPrecision,
        .reversedWorkgroups = profile().shaders.reversedWorkgroups,
    };
}

constexpr std::array neededExtensions{VK_KHR_BUFFER_DEVICE_ADDRESS_EXTENSION_NAME,
                                      VK_KHR_ZERO_INITIALIZE_WORKGROUP_MEMORY_EXTENSION_NAME};

bool driverHas(VkPhysicalDevice gpu, std::string_view extension) {
    const auto offered =
        listOf<VkExtensionProperties>(belowShaders(gpu).vkEnumerateDeviceExtensionProperties, gpu, nullptr);
    return std::ranges::any_of(
        offered, [&](const VkExtensionProperties& one) { return one.extensionName == extension; });
}

/// Only on lavapipe is a buffer's address that of the memory that it has imported.
bool importsRecords(VkPhysicalDevice gpu) {
    VkPhysicalDeviceProperties properties{};
    belowShaders(gpu).vkGetPhysicalDeviceProperties(gpu, &properties);
    return properties.vendorID == VK_VENDOR_ID_MESA &&
           driverHas(gpu, VK_EXT_EXTERNAL_MEMORY_HOST_EXTENSION_NAME);
}

bool canCheck(VkPhysicalDevice gpu) {
    VkPhysicalDeviceFeatures features{};
    belowShaders(gpu).vkGetPhysicalDeviceFeatures(gpu, &features);
    return features.vertexPipelineStoresAndAtomics != VK_FALSE &&
           features.fragmentStoresAndAtomics != VK_FALSE &&
           std::ranges::all_of(neededExtensions, [&](const char* name) { return driverHas(gpu, name); });
}

/// The struct of a version and that of an extension may not both be in the chain.
template <typename OfVersion, typename OfExtension>
void enable(ChainCopy& chain, VkStructureType version, VkBool32 OfVersion::* inVersion,
            VkStructureType extension, VkBool32 OfExtension::* inExtension) {
    if (auto* features = chain.find<OfVersion>(version)) {
        features->*inVersion = VK_TRUE;
    } else {
        chain.findOrAdd<OfExtension>(extension).*inExtension = VK_TRUE;
    }
}

VkResult createWithFeatures(VkPhysicalDevice gpu, VkDeviceCreateInfo info,
                            const VkAllocationCallbacks* allocator, VkDevice* handle) {
    VkPhysicalDeviceFeatures plain = plainFeaturesOf(info);
    plain.vertexPipelineStoresAndAtomics = VK_TRUE;
    plain.fragmentStoresAndAtomics = VK_TRUE;
    ChainCopy chain{info.pNext};
    if (auto* chained = chain.find<VkPhysicalDeviceFeatures2>(VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2)) {
        chained->features = plain;
    } else {
        info.pEnabledFeatures = &plain;
    }
    enable(chain, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES,
           &VkPhysicalDeviceVulkan12Features::bufferDeviceAddress,
           VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_BUFFER_DEVICE_ADDRESS_FEATURES,
           &VkPhysicalDeviceBufferDeviceAddressFeatures::bufferDeviceAddress);
    enable(chain, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES,
           &VkPhysicalDeviceVulkan13Features::shaderZeroInitializeWorkgroupMemory,
           VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ZERO_INITIALIZE_WORKGROUP_MEMORY_FEATURES,
           &VkPhysicalDeviceZeroInitializeWorkgroupMemoryFeatures::shaderZeroInitializeWorkgroupMemory);
    info.pNext = chain.head();

    std::vector<const char*> extensions{info.ppEnabledExtensionNames,
                                        info.ppEnabledExtensionNames + info.enabledExtensionCount};
    std::ranges::copy_if(neededExtensions, std::back_inserter(extensions),
                         [&](const char* name) { return !enables(info, name); });
    if (importsRecords(gpu) && !enables(info, VK_EXT_EXTERNAL_MEMORY_HOST_EXTENSION_NAME)) {
        extensions.push_back(VK_EXT_EXTERNAL_MEMORY_HOST_EXTENSION_NAME);
    }
    info.enabledExtensionCount = static_cast<std::uint32_t>(extensions.size());
    info.ppEnabledExtensionNames = extensions.data();
    return belowShaders(gpu).vkCreateDevice(gpu, &info, allocator, handle);
}

/// As the program sees them. The GPU has to have mesh shaders.
std::array<std::uint32_t, 4> mostMeshGroupsOf(VkPhysicalDevice gpu) {
    VkPhysicalDeviceMeshShaderPropertiesEXT meshes{
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MESH_SHADER_PROPERTIES_EXT};
    VkPhysicalDeviceProperties2 all{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
                                    .pNext = &meshes};
    if (const auto ask = stackOf(gpu).below(Stage::faults).vkGetPhysicalDeviceProperties2) {
        ask(gpu, &all);
    }
    const std::span counts{meshes.maxMeshWorkGroupCount};
    return {counts[0], counts[1], counts[2], meshes.maxMeshWorkGroupTotalCount};
}

VKAPI_ATTR VkResult VKAPI_CALL createChecked(VkPhysicalDevice gpu, const VkDeviceCreateInfo* info,
                                             const VkAllocationCallbacks* allocator, VkDevice* handle) {
    spirv::Usage usage = usageOn(*info);
    if (enables(*info, VK_EXT_MESH_SHADER_EXTENSION_NAME)) {
        usage.mostMeshGroups = mostMeshGroupsOf(gpu);
    }
    if (usage.checks && !canCheck(gpu)) {
        reportUnchecked(
            "The shaders, since this driver lacks buffer device addresses or stores in every stage.");
        usage.checks = false;
    }
    const VkResult result = usage.checks ? createWithFeatures(gpu, *info, allocator, handle)
                                         : belowShaders(gpu).vkCreateDevice(gpu, info, allocator, handle);
    if (result == VK_SUCCESS) {
        const Device& device = deviceOf(*handle);
        Registry<ShaderChecks>::get().add(&device, 0,
                                          std::make_unique<ShaderChecks>(device, usage, importsRecords(gpu)));
        ShaderChecks::of(*handle).hasHeaps = usage.checks && hasFeature(*info, "descriptorHeap");
    }
    return result;
}

VKAPI_ATTR void VKAPI_CALL destroyChecked(VkDevice device, const VkAllocationCallbacks* allocator) {
    ShaderChecks::of(device).release();
    belowShaders(device).vkDestroyDevice(device, allocator);
}

} // namespace

Hooks shaderDeviceHooks() {
    return {STEPS_HOOK(vkCreateDevice, createChecked), STEPS_HOOK(vkDestroyDevice, destroyChecked)};
}

} // namespace steps::simulator
