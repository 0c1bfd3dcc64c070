#include "observed.hpp"
#include "resources.hpp"

namespace steps::test {
namespace {

VkFormatProperties formatOn(const Rig& rig, VkFormat format) {
    VkFormatProperties properties{};
    vkGetPhysicalDeviceFormatProperties(rig.gpu, format, &properties);
    return properties;
}

VkResult createDeviceWith(VkPhysicalDevice gpu, const VkPhysicalDeviceFeatures& features) {
    const float priority = 1;
    const VkDeviceQueueCreateInfo queue{
        .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, .queueCount = 1, .pQueuePriorities = &priority};
    const VkDeviceCreateInfo info{.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                  .queueCreateInfoCount = 1,
                                  .pQueueCreateInfos = &queue,
                                  .pEnabledFeatures = &features};
    VkDevice device{};
    const VkResult result = vkCreateDevice(gpu, &info, nullptr, &device);
    if (result == VK_SUCCESS) {
        vkDestroyDevice(device, nullptr);
    }
    return result;
}

TEST_CASE("minimum has the least limits, in the plain struct and in a chain") {
    const auto use = [](Rig& rig) {
        const VkPhysicalDeviceLimits limits = limitsOf(rig);
        CHECK(limits.maxImageDimension2D == 4096);
        CHECK(limits.minUniformBufferOffsetAlignment == 256);
        CHECK(limits.maxComputeWorkGroupSize[2] == 64);
        CHECK(limits.minTexelOffset == -8);
        CHECK(limits.viewportBoundsRange[0] == -8192);
        CHECK(limits.sampledImageIntegerSampleCounts == VK_SAMPLE_COUNT_1_BIT);
        VkPhysicalDeviceMaintenance3Properties later{
            .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_3_PROPERTIES};
        VkPhysicalDeviceProperties2 chain{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
                                          .pNext = &later};
        vkGetPhysicalDeviceProperties2(rig.gpu, &chain);
        CHECK(requirementsOf(rig, unboundBuffer(rig, 4)).alignment == 256);
        CHECK(later.maxMemoryAllocationSize == 1U << 30);
        CHECK(chain.properties.limits.maxPushConstantsSize == 128);
    };
    CHECK(onProfile("minimum", use).clean());
}

TEST_CASE("a profile cannot promise more than the driver has") {
    const TemporaryFolder folder;
    const std::filesystem::path file = folder.path() / "boastful.toml";
    writeFile(
        file,
        "version = 1\n[gpu.limits]\nmaxImageDimension2D = 1000000\nminUniformBufferOffsetAlignment = 1\n");
    std::vector<VkPhysicalDeviceLimits> limits;
    for (const std::string& profile : {std::string{"plain"}, file.string()}) {
        CHECK(onProfile(profile, [&](Rig& rig) { limits.push_back(limitsOf(rig)); }).clean());
    }
    CHECK(limits.at(1).maxImageDimension2D == limits[0].maxImageDimension2D);
    CHECK(limits[1].minUniformBufferOffsetAlignment == limits[0].minUniformBufferOffsetAlignment);
}

TEST_CASE("minimum hides optional features, extensions and formats, and refuses a device that wants them") {
    const bool plain = GENERATE(true, false);
    const auto use = [&](Rig& rig) {
        VkPhysicalDeviceVulkan12Features later{.sType =
                                                   VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES};
        VkPhysicalDeviceFeatures2 chain{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2,
                                        .pNext = &later};
        vkGetPhysicalDeviceFeatures2(rig.gpu, &chain);
        CHECK((chain.features.samplerAnisotropy == VK_TRUE) == plain);
        CHECK((later.scalarBlockLayout == VK_TRUE) == plain);
        CHECK(later.timelineSemaphore == VK_TRUE);
        CHECK(extensionsOf(rig.gpu).contains("VK_EXT_line_rasterization") == plain);
        CHECK(createDeviceWith(rig.gpu, {.samplerAnisotropy = VK_TRUE}) ==
              (plain ? VK_SUCCESS : VK_ERROR_FEATURE_NOT_PRESENT));

        const VkFormatFeatureFlags wide = formatOn(rig, VK_FORMAT_R32G32B32A32_SFLOAT).optimalTilingFeatures;
        CHECK((wide & VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT) != 0);
        CHECK(((wide & VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT) != 0) == plain);
        VkImageFormatProperties image{};
        CHECK(vkGetPhysicalDeviceImageFormatProperties(rig.gpu, VK_FORMAT_R16_UNORM, VK_IMAGE_TYPE_2D,
                                                       VK_IMAGE_TILING_OPTIMAL, VK_IMAGE_USAGE_SAMPLED_BIT, 0,
                                                       &image) ==
              (plain ? VK_SUCCESS : VK_ERROR_FORMAT_NOT_SUPPORTED));
    };
    CHECK(onProfile(plain ? "plain" : "minimum", use, withoutValidation()).findings.all.empty());
}

TEST_CASE("a descriptor pool runs out, and has room again after a free or a reset") {
    const auto use = [](Rig& rig) {
        const VkDescriptorSetLayoutBinding binding{0, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, 2,
                                                   VK_SHADER_STAGE_ALL};
        const VkDescriptorSetLayoutCreateInfo layoutInfo{
            .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
            .bindingCount = 1,
            .pBindings = &binding};
        VkDescriptorSetLayout layout{};
        must(vkCreateDescriptorSetLayout(rig.device, &layoutInfo, nullptr, &layout));
        const VkDescriptorPoolSize size{VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, 5};
        const VkDescriptorPoolCreateInfo poolInfo{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                                  .flags = VK_DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT,
                                                  .maxSets = 9,
                                                  .poolSizeCount = 1,
                                                  .pPoolSizes = &size};
        VkDescriptorSetAllocateInfo info{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                         .descriptorSetCount = 1,
                                         .pSetLayouts = &layout};
        must(vkCreateDescriptorPool(rig.device, &poolInfo, nullptr, &info.descriptorPool));

        VkDescriptorSet last{};
        const auto allocateAll = [&] {
            int count = 0;
            for (VkDescriptorSet set{};
                 count < 9 && vkAllocateDescriptorSets(rig.device, &info, &set) == VK_SUCCESS; ++count) {
                last = set;
            }
            return count;
        };
        CHECK(allocateAll() == 2);
        must(vkFreeDescriptorSets(rig.device, info.descriptorPool, 1, &last));
        CHECK(allocateAll() == 1);
        must(vkResetDescriptorPool(rig.device, info.descriptorPool, 0));
        CHECK(allocateAll() == 2);
        vkDestroyDescriptorPool(rig.device, info.descriptorPool, nullptr);
        vkDestroyDescriptorSetLayout(rig.device, layout, nullptr);
    };
    CHECK(onProfile("minimum", use).clean());
}

TEST_CASE("a portability driver is found only on request, and has the subset extension") {
    const auto use = [](Rig& rig) {
        CHECK(extensionsOf(rig.gpu).contains("VK_KHR_portability_subset"));
        CHECK(formatOn(rig, VK_FORMAT_D24_UNORM_S8_UINT).optimalTilingFeatures == 0);
    };
    CHECK(onProfile("portability", use).clean());

    const Observer observer;
    const ScopedEnvironment scope{observer.environment({{"VKSTEPS_PROFILE", "portability"}})};
    CHECK_THROWS_WITH(Rig{}, containsText(std::to_string(VK_ERROR_INCOMPATIBLE_DRIVER)));
    CHECK(observer.report().hints.at(0).id == "SIMULATOR-portability");
}

TEST_CASE("the first of two GPUs can compute, but cannot draw or present") {
    const auto use = [](Rig& rig) {
        std::array<VkPhysicalDevice, 3> gpus{};
        std::uint32_t count = 3;
        must(vkEnumeratePhysicalDevices(rig.instance, &count, gpus.data()));
        REQUIRE(count == 2);
        VkQueueFamilyProperties family{};
        vkGetPhysicalDeviceQueueFamilyProperties(gpus[0], &count, nullptr);
        REQUIRE(count == 1);
        vkGetPhysicalDeviceQueueFamilyProperties(gpus[0], &count, &family);
        CHECK(family.queueFlags == (VK_QUEUE_COMPUTE_BIT | VK_QUEUE_TRANSFER_BIT));
        VkBool32 presents = VK_TRUE;
        must(vkGetPhysicalDeviceSurfaceSupportKHR(gpus[0], 0, rig.surface, &presents));
        CHECK(presents == VK_FALSE);
        CHECK_FALSE(extensionsOf(gpus[0]).contains("VK_KHR_swapchain"));
        CHECK(createDeviceWith(gpus[0], {}) == VK_SUCCESS);
        CHECK(rig.draw(rig.chain()).presented == VK_SUCCESS);
    };
    CHECK(onProfile("two-gpus", use).clean());
}

} // namespace
} // namespace steps::test
