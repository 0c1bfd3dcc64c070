// What the profiles hide, in the ways that a program can ask.
#include "described.hpp"
#include "observed.hpp"
#include "profile/profile.hpp"

namespace steps::test {
namespace {

using nlohmann::json;

TEST_CASE("where the layer stands in for the driver, it hides the extensions that it does not model") {
    const json plain = gpusOn("plain").at(0)["extensions"];
    const json simulated = gpusOn("hdr").at(0)["extensions"];
    for (const char* hidden :
         {"VK_EXT_present_timing", "VK_EXT_display_control", "VK_EXT_full_screen_exclusive",
          "VK_KHR_present_wait", "VK_EXT_hdr_metadata", "VK_EXT_descriptor_buffer",
          "VK_EXT_device_generated_commands", "VK_KHR_external_semaphore_fd"}) {
        INFO(hidden);
        CHECK_FALSE(simulated.contains(hidden));
    }
    for (const char* kept :
         {"VK_KHR_swapchain", "VK_KHR_maintenance4", "VK_KHR_ray_query", "VK_EXT_robustness2"}) {
        INFO(kept);
        CHECK(simulated.contains(kept) == plain.contains(kept));
    }
}

TEST_CASE("a run says so where the program enables an extension that is not modeled") {
    const json plain = gpusOn("plain").at(0)["extensions"];
    const json simulated = gpusOn("hdr").at(0)["extensions"];
    const char* unmodeled = nullptr;
    for (const auto& extension : plain.get_ref<const json::object_t&>()) {
        unmodeled = simulated.contains(extension.first) ? unmodeled : extension.first.c_str();
    }
    REQUIRE(unmodeled != nullptr);

    const Observer observer;
    const ScopedEnvironment scope{
        observer.environment(merged(withoutValidation(), {{"VKSTEPS_PROFILE", "plain"}}))};
    const Rig rig;
    const auto saysIt = [&] {
        return std::ranges::any_of(observer.report().unchecked, [](const std::string& text) {
            return text.find("not model") != std::string::npos;
        });
    };
    CHECK_FALSE(saysIt());
    const float priority = 1;
    const VkDeviceQueueCreateInfo queue{
        .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, .queueCount = 1, .pQueuePriorities = &priority};
    const VkDeviceCreateInfo info{.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                  .queueCreateInfoCount = 1,
                                  .pQueueCreateInfos = &queue,
                                  .enabledExtensionCount = 1,
                                  .ppEnabledExtensionNames = &unmodeled};
    VkDevice device{};
    must(vkCreateDevice(rig.gpu, &info, nullptr, &device));
    vkDestroyDevice(device, nullptr);
    CHECK(saysIt());
}

TEST_CASE("the decoy has no features of the versions after its own") {
    const std::vector<json> gpus = gpusOn("two-gpus");
    CHECK(gpus.at(0)["features"]["VkPhysicalDeviceVulkan12Features"]["timelineSemaphore"] == 0);
    CHECK(gpus[0]["features"]["VkPhysicalDeviceVulkan13Features"]["dynamicRendering"] == 0);
    CHECK(gpus[0]["features"]["VkPhysicalDeviceMultiviewFeatures"]["multiview"] == 1);
    CHECK(gpus.at(1)["features"]["VkPhysicalDeviceVulkan13Features"]["dynamicRendering"] == 1);
}

TEST_CASE("portability lacks what MoltenVK lacks") {
    const json gpu = gpusOn("portability").at(0);
    CHECK(gpu["properties"]["VkPhysicalDeviceProperties"]["limits"]["maxPerStageDescriptorSamplers"] == 16);
    CHECK(gpu["features"]["VkPhysicalDeviceFeatures"]["shaderStorageImageMultisample"] == 0);
    for (const char* lacking :
         {"VK_KHR_ray_query", "VK_EXT_line_rasterization", "VK_KHR_draw_indirect_count"}) {
        CHECK_FALSE(gpu["extensions"].contains(lacking));
    }
    CHECK(simulator::readProfile(simulator::findProfile("portability")).gpu.features.allows("triangleFans"));
}

TEST_CASE("minimum has no optional kinds of image") {
    const bool plain = GENERATE(true, false);
    const auto use = [&](Rig& rig) {
        VkImageFormatProperties image{};
        const auto allows = [&](VkFormat format, VkImageType type, VkImageUsageFlags usage) {
            return vkGetPhysicalDeviceImageFormatProperties(rig.gpu, format, type, VK_IMAGE_TILING_OPTIMAL,
                                                            usage, 0, &image) == VK_SUCCESS;
        };
        CHECK(allows(VK_FORMAT_R8G8B8A8_UNORM, VK_IMAGE_TYPE_3D, VK_IMAGE_USAGE_SAMPLED_BIT));
        CHECK(allows(VK_FORMAT_D16_UNORM, VK_IMAGE_TYPE_1D, VK_IMAGE_USAGE_SAMPLED_BIT) == plain);
        CHECK((plain || !allows(VK_FORMAT_D16_UNORM, VK_IMAGE_TYPE_3D, VK_IMAGE_USAGE_SAMPLED_BIT)));
        REQUIRE(allows(VK_FORMAT_R8G8B8A8_UNORM, VK_IMAGE_TYPE_2D, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT));
        CHECK((image.sampleCounts & VK_SAMPLE_COUNT_4_BIT) != 0);
        REQUIRE(allows(VK_FORMAT_R8G8B8A8_UINT, VK_IMAGE_TYPE_2D, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT));
        CHECK((image.sampleCounts != VK_SAMPLE_COUNT_1_BIT) == plain);
        const auto wide =
            describeGpu(rig.gpu)["formats"]["VK_FORMAT_R8G8B8A8_UNORM"]["wide"].get<std::uint64_t>();
        CHECK(((wide & VK_FORMAT_FEATURE_2_STORAGE_WRITE_WITHOUT_FORMAT_BIT) != 0) == plain);
    };
    onProfile(plain ? "plain" : "minimum", use, withoutValidation());
}

TEST_CASE("only a display that says so lacks transfers") {
    const auto usageOn = [](const std::string& profile, const Environment& changes = {}) {
        VkSurfaceCapabilitiesKHR surface{};
        onProfile(
            profile,
            [&](Rig& rig) {
                must(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(rig.gpu, rig.surface, &surface));
            },
            changes);
        return surface.supportedUsageFlags;
    };
    constexpr VkImageUsageFlags drawn = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
    constexpr VkImageUsageFlags copied =
        drawn | VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    CHECK(usageOn("minimum") == drawn);
    CHECK(usageOn("minimum", {{"VKSTEPS_TRANSFERS", "1"}}) == copied);
    const TemporaryFolder folder;
    writeFile(folder.path() / "stored.toml", "version = 1\n[display]\nusage = ['COLOR_ATTACHMENT']");
    CHECK(usageOn((folder.path() / "stored.toml").string()) == copied);
}

} // namespace
} // namespace steps::test
