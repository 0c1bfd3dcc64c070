// Reports of real GPUs. These are made from the driver's own answers, and then changed.
#include "common/environment.hpp"
#include "described.hpp"
#include "formats/encoding.hpp"
#include "observed.hpp"
#include "profile/profile.hpp"
#include "requirements.hpp"
#include "resources.hpp"

#include <random>

namespace steps::test {
namespace {

using nlohmann::json;

class ReportFile {
public:
    explicit ReportFile(const std::string& text, const char* name = "gpu.json")
        : path_{folder_.path() / name} {
        writeFile(path_, text);
    }
    [[nodiscard]] std::string path() const { return path_.string(); }
    [[nodiscard]] simulator::Profile read() const { return simulator::readProfile(path_); }

private:
    TemporaryFolder folder_;
    std::filesystem::path path_;
};

/// Returns what the run left unchecked, a line for each.
std::string onReport(const json& report, const std::function<void(Rig&)>& use) {
    const ReportFile file{report.dump()};
    const Observer observer;
    const ScopedEnvironment scope{
        observer.environment(merged(withoutValidation(), {{"VKSTEPS_PROFILE", file.path()}}))};
    Rig rig{/*everything=*/true};
    use(rig);
    std::string lines;
    for (const std::string& line : observer.report().unchecked) {
        lines += line + '\n';
    }
    return lines;
}

TEST_CASE("a database report's limits, features, extensions and formats apply") {
    json report = databaseReport();
    report["properties"]["deviceType"] = 1;
    report["properties"]["limits"]["maxImageDimension2D"] = 4100;
    report["properties"]["limits"]["bufferImageGranularity"] = "0x400";
    report["core13"]["properties"]["maxBufferSize"] = "1073741825";
    report["core13"]["properties"]["uniformTexelBufferOffsetAlignmentBytes"] = "128";
    report["features"]["samplerAnisotropy"] = 0;
    report["core12"]["features"]["scalarBlockLayout"] = 0;
    report["extensions"].push_back({{"extensionName", "VK_EXT_line_rasterization"}});
    report["extended"]["devicefeatures2"] = {{{"name", "bresenhamLines"}, {"supported", true}},
                                             {{"name", "rectangularLines"}, {"supported", false}}};
    report["formats"][VK_FORMAT_R8_UNORM - 1][1] = {
        {"linearTilingFeatures", "0"}, {"optimalTilingFeatures", "2147483649"}, {"bufferFeatures", "64"}};
    onReport(report, [](Rig& rig) {
        const json gpu = describeGpu(rig.gpu);
        const json& plain = gpu["properties"]["VkPhysicalDeviceProperties"];
        CHECK_THAT(plain["deviceName"].get<std::string>(), containsText("Simulated Pocket 3000 on "));
        CHECK(plain["deviceType"] == VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU);
        CHECK(VK_API_VERSION_MINOR(plain["apiVersion"].get<std::uint32_t>()) == 3);
        CHECK(plain["limits"]["maxImageDimension2D"] == 4100);
        CHECK(plain["limits"]["bufferImageGranularity"] >= 1024);
        const json& later = gpu["properties"]["VkPhysicalDeviceVulkan13Properties"];
        CHECK(later["maxBufferSize"] <= 1073741825);
        CHECK(later["uniformTexelBufferOffsetAlignmentBytes"] >= 128);
        CHECK(gpu["features"]["VkPhysicalDeviceFeatures"]["samplerAnisotropy"] == 0);
        CHECK(gpu["features"]["VkPhysicalDeviceFeatures"]["independentBlend"] == 1);
        CHECK(gpu["features"]["VkPhysicalDeviceScalarBlockLayoutFeatures"]["scalarBlockLayout"] == 0);
        CHECK(extensionsOf(rig.gpu) == std::set<std::string>{"VK_EXT_line_rasterization", "VK_KHR_swapchain",
                                                             "VK_KHR_synchronization2"});
        CHECK(gpu["formats"]["VK_FORMAT_R8_UNORM"]["VkFormatProperties"] ==
              json{{"linearTilingFeatures", 0}, {"optimalTilingFeatures", 1}, {"bufferFeatures", 64}});
        CHECK(gpu["formats"]["VK_FORMAT_BC1_RGB_UNORM_BLOCK"]["wide"] == 0);
    });
}

TEST_CASE("a database report's memory, families and surface apply") {
    onReport(databaseReport(), [](Rig& rig) {
        VkPhysicalDeviceMemoryProperties memory{};
        vkGetPhysicalDeviceMemoryProperties(rig.gpu, &memory);
        CHECK(memory.memoryTypeCount == 5);
        CHECK(memory.memoryTypes[0].propertyFlags == 0);
        CHECK(memory.memoryTypes[0].heapIndex == 1);
        CHECK(memory.memoryHeaps[0].size == VkDeviceSize{5} << 30);
        // Not the lazy type, nor the protected one.
        CHECK(requirementsOf(rig, unboundBuffer(rig, 4)).memoryTypeBits == 0b111);

        const json families = describeGpu(rig.gpu)["queueFamiliesProperties"];
        REQUIRE(families.size() == 2);
        CHECK(families[0]["VkQueueFamilyProperties"]["queueCount"] == 2);
        CHECK(families[1]["VkQueueFamilyProperties"]["queueFlags"] == VK_QUEUE_TRANSFER_BIT);
        CHECK(families[0]["VkQueueFamilyProperties"]["timestampValidBits"] == 36);
        CHECK(families[1]["VkQueueFamilyProperties"]["minImageTransferGranularity"]["depth"] == 8);
        for (const std::uint32_t family : {0U, 1U}) {
            VkBool32 presents = 2;
            must(vkGetPhysicalDeviceSurfaceSupportKHR(rig.gpu, family, rig.surface, &presents));
            CHECK(presents == 1 - family);
        }

        VkSurfaceCapabilitiesKHR surface{};
        must(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(rig.gpu, rig.surface, &surface));
        CHECK(surface.minImageCount == 3);
        CHECK(surface.maxImageCount == 40);
        CHECK(surface.maxImageExtent.height == 1000);
        CHECK(surface.supportedTransforms == 15);
        CHECK(surface.supportedCompositeAlpha == VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR);
        CHECK(surface.supportedUsageFlags ==
              (VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT));
        std::array<VkPresentModeKHR, 4> modes{};
        std::uint32_t count = 4;
        must(vkGetPhysicalDeviceSurfacePresentModesKHR(rig.gpu, rig.surface, &count, modes.data()));
        CHECK(std::vector(modes.begin(), modes.begin() + count) ==
              std::vector{VK_PRESENT_MODE_MAILBOX_KHR, VK_PRESENT_MODE_FIFO_KHR});
        std::array<VkSurfaceFormatKHR, 2> formats{};
        must(vkGetPhysicalDeviceSurfaceFormatsKHR(rig.gpu, rig.surface, &count, formats.data()));
        CHECK(count == 1);
        CHECK(formats[0].format == VK_FORMAT_R8G8B8A8_UNORM);
    });
}

TEST_CASE("shaders are checked on a report, as on the profiles of real kinds of GPU") {
    CHECK(ReportFile{databaseReport().dump()}.read().shaders.checks);
}

TEST_CASE("a run says what it could not reproduce of a report, and no more") {
    const std::string ordinary = onReport(databaseReport(), [](Rig&) {});
    for (const char* said :
         {"fewer formats", "fewer present modes", "protected", "only draw, compute and copy"}) {
        CHECK_THAT(ordinary, containsText(said));
    }
    for (const char* unsaid :
         {"has Vulkan", "these extensions", "stricter", "report's formats", "fewer usages"}) {
        CHECK_THAT(ordinary, !containsText(unsaid));
    }

    json report = databaseReport();
    report["properties"]["apiVersion"] = VK_MAKE_API_VERSION(0, 1, 9, 0);
    report["properties"]["limits"]["maxImageDimension2D"] = 1 << 30;
    report["core11"]["properties"]["maxMultiviewViewCount"] = 999;
    report["core11"]["features"]["protectedMemory"] = 1;
    report["extensions"].push_back({{"extensionName", "VK_EXT_full_screen_exclusive"}});
    report["formats"][VK_FORMAT_D16_UNORM - 1][1]["bufferFeatures"] = "64";
    const std::string boastful = onReport(report, [](Rig&) {});
    for (const char* said :
         {"has Vulkan 1.9", "maxImageDimension2D, maxMultiviewViewCount.", "protectedMemory",
          ": VK_EXT_full_screen_exclusive.", "lacks 0, and has fewer features for 1."}) {
        CHECK_THAT(boastful, containsText(said));
    }
}

TEST_CASE("a feature that a report's version requires is there, unless the report denies it") {
    const bool denied = GENERATE(false, true);
    json report = databaseReport();
    report["core12"]["features"].erase("imagelessFramebuffer");
    if (denied) {
        report["core12"]["features"]["imagelessFramebuffer"] = 0;
    }
    onReport(report, [&](Rig& rig) {
        const json features = describeGpu(rig.gpu)["features"]["VkPhysicalDeviceVulkan12Features"];
        // An early registry does not say which features are required.
        CHECK((features["imagelessFramebuffer"] == 1) == (!denied && !simulator::requiredFeatures().empty()));
    });
}

TEST_CASE("a report with the portability subset is such a GPU") {
    json report = databaseReport();
    report["extensions"].push_back({{"extensionName", "VK_KHR_portability_subset"}});
    report["extended"] = json::parse(R"({"devicefeatures2": [{"name": "events", "supported": true}],
        "deviceproperties2": [{"extension": "VK_KHR_portability_subset",
                               "name": "minVertexInputBindingStrideAlignment", "value": "2"}]})");
    const simulator::GpuProfile gpu = ReportFile{report.dump()}.read().gpu;
    CHECK(gpu.portability);
    CHECK(gpu.features.allows("events"));
    CHECK_FALSE(gpu.features.allows("triangleFans"));
    CHECK(gpu.strideAlignment == 2);
}

TEST_CASE("a report's layouts for host copies are read by number or by name") {
    json report = databaseReport();
    report["extended"] = json::parse(R"({"deviceproperties2": [
        {"extension": "VK_EXT_host_image_copy", "name": "pCopySrcLayouts", "value": [1, 7, 999]},
        {"extension": "VK_EXT_host_image_copy", "name": "pCopyDstLayouts",
         "value": ["VK_IMAGE_LAYOUT_GENERAL", "VK_IMAGE_LAYOUT_FROM_THE_FUTURE"]}]})");
    const simulator::GpuProfile gpu = ReportFile{report.dump()}.read().gpu;
    CHECK(gpu.hostCopySources == std::vector{VK_IMAGE_LAYOUT_GENERAL, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL});
    CHECK(gpu.hostCopyTargets == std::vector{VK_IMAGE_LAYOUT_GENERAL});
}

TEST_CASE("a report in Khronos's format applies, with its flags by name") {
    json report = khronosReport();
    json& device = report["capabilities"]["device"];
    json& plain = device["properties"]["VkPhysicalDeviceProperties"];
    plain["deviceType"] = "VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU";
    plain["limits"]["framebufferColorSampleCounts"] = {"VK_SAMPLE_COUNT_1_BIT",
                                                       "VK_SAMPLE_COUNT_FROM_THE_FUTURE"};
    device["properties"]["VkPhysicalDeviceSubgroupProperties"] = {
        {"subgroupSize", 32}, {"supportedStages", {"VK_SHADER_STAGE_COMPUTE_BIT", "VK_SHADER_STAGE_ALL"}}};
    device["properties"].erase("VkPhysicalDeviceVulkan11Properties");
    device["features"]["VkPhysicalDeviceFeatures"]["samplerAnisotropy"] = false;
    device["formats"]["VK_FORMAT_R8_UNORM"] = json::parse(
        R"({"VkFormatProperties3": {"optimalTilingFeatures": ["VK_FORMAT_FEATURE_2_BLIT_SRC_BIT_KHR"]}})");
    device["queueFamiliesProperties"][0]["VkQueueFamilyProperties"]["queueCount"] = 3;
    // A second block, as vulkaninfo writes on a Mac.
    report["profiles"]["VP_MINE"]["capabilities"].push_back("more");
    report["capabilities"]["more"]["extensions"] = device["extensions"];
    device["extensions"] = json::object();

    CHECK(ReportFile{report.dump()}.read().shaders.subgroupSize == 32);
    const std::string unchecked = onReport(report, [](Rig& rig) {
        const json gpu = describeGpu(rig.gpu);
        const json& seen = gpu["properties"]["VkPhysicalDeviceProperties"];
        CHECK(seen["deviceType"] == VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU);
        CHECK(seen["limits"]["framebufferColorSampleCounts"] == 1);
        CHECK(gpu["properties"]["VkPhysicalDeviceVulkan11Properties"]["subgroupSupportedStages"] ==
              VK_SHADER_STAGE_COMPUTE_BIT);
        CHECK(gpu["features"]["VkPhysicalDeviceFeatures"]["samplerAnisotropy"] == 0);
        CHECK(gpu["formats"]["VK_FORMAT_R8_UNORM"]["wide"] == VK_FORMAT_FEATURE_BLIT_SRC_BIT);
        CHECK(gpu["queueFamiliesProperties"][0]["VkQueueFamilyProperties"]["queueCount"] == 3);
        CHECK(rig.draw(rig.chain()).presented == VK_SUCCESS);
    });
    CHECK_THAT(unchecked, containsText("no memory types and no surface"));
}

TEST_CASE("a report reads the same in any encoding, and under any name") {
    const std::string text = databaseReport().dump(1);
    const auto limits = ReportFile{text}.read().gpu.limits;
    CHECK(limits.size() > 100);
    CHECK(ReportFile{"\xEF\xBB\xBF\r\n" + text, "attached.txt"}.read().gpu.limits == limits);
    CHECK(ReportFile{Decoded{std::string{"\xFF\xFE{\0", 4}}.encode(text), "GPU.JSON"}.read().gpu.limits ==
          limits);
}

TEST_CASE("a damaged report is refused with the place and the cause") {
    const std::vector<std::tuple<const char*, json, const char*>> cases{
        {"/properties/limits/maxViewports", nullptr, "'properties.limits.maxViewports' is missing"},
        {"/properties/limits/maxViewports", "many", "'properties.limits.maxViewports' must be a number"},
        {"/properties/limits/maxViewports", -1, "'properties.limits.maxViewports' must be a whole number"},
        {"/properties/limits/lineWidthRange", 1, "'properties.limits.lineWidthRange' must be a list of 2"},
        {"/properties/limits/nonCoherentAtomSize", "0x30",
         "'properties.limits.nonCoherentAtomSize' must be a power"},
        {"/features", 3, "'features' must be an object"},
        {"/formats/2", json::array({3}), "'formats[2]' must be a format's number"},
        {"/memory/memoryTypes/1/heapIndex", 2,
         "'memory.memoryTypes[1].heapIndex' must be a whole number from 0 to 1"},
        {"/memory/memoryTypes/1/propertyFlags", 1, "'memory.memoryTypes' must list 32 types at most, with"},
        {"/queues", json::array(), "this has no queue family"},
        {"/extensions", std::vector<int>(10'001), "'extensions' is past the limit of 10000 items"},
        {"/surfacecapabilites/presentmodes", json::array({1}),
         "'surfacecapabilites.presentmodes' lacks FIFO"},
        {"/surfacecapabilites/maxImageCount", 2, "'surfacecapabilites.maxImageCount' must be 0, or no less"},
        {"/properties", nullptr, "this is neither a report"},
    };
    const json whole = databaseReport();
    for (const auto& [place, value, message] : cases) {
        json report = whole;
        report[json::json_pointer{place}] = value;
        CHECK_THROWS_WITH(ReportFile{report.dump()}.read(),
                          containsText(std::string{"gpu.json: "} + message));
    }
    CHECK_THROWS_WITH(ReportFile{whole.dump().substr(0, 999)}.read(), containsText("ends too early"));
    CHECK_THROWS_WITH(ReportFile{"\n<html>"}.read(), containsText("gpu.json:2: this is not valid JSON"));
    CHECK_THROWS_WITH(ReportFile{"[1e999]"}.read(), containsText("too large"));
    CHECK_THROWS_WITH(ReportFile{std::string(1'000'000, '[')}.read(), containsText("ends too early"));
    CHECK_THROWS_WITH(ReportFile{std::string((8 << 20) + 1, ' ')}.read(),
                      containsText("limit of 8388608 bytes"));

    json requirements = khronosReport();
    requirements["capabilities"]["device"].erase("queueFamiliesProperties");
    CHECK_THROWS_WITH(ReportFile{requirements.dump()}.read(), containsText("describes no whole GPU"));
}

/// Replaces or removes one value, at any depth. Random bytes seldom get past the JSON parser, and this does.
void damageOneValue(json& report, std::mt19937& random) {
    static const json values =
        json::parse(R"([-2147483649, -1, 0, 1, 2, 3, 17, 33, 256, 2147483648, 4294967296,
        18446744073709551615, 0.5, 1e300, -1e300, "", "0x", "0xffffffffffffffffff", "1e999", "[[", "\u0000", "device",
        "VK_SAMPLE_COUNT_4_BIT", null, true, [], [0], [1, 2, 3], [[]], {}])");
    json* parent = &report;
    while (!parent->empty()) {
        const auto child = std::next(parent->begin(), static_cast<int>(random() % parent->size()));
        if (child->is_structured() && random() % 16 != 0) {
            parent = &*child;
        } else if (random() % 6 == 0) {
            parent->erase(child);
            return;
        } else {
            *child = values[random() % values.size()];
            return;
        }
    }
}

// The full suite runs this under the sanitizers too, with more seeds.
TEST_CASE("a report with seeded damage is read, or refused with a message", "[fuzz]") {
    const std::string asked = getEnvironment("STEPS_CORRUPTIONS");
    const unsigned seeds = asked.empty() ? 60 : std::stoul(asked);
    const std::array whole{databaseReport(), khronosReport()};
    unsigned refused = 0;
    for (unsigned seed = 0; seed < seeds; ++seed) {
        INFO("seed " << seed);
        std::mt19937 random{seed};
        json report = whole[seed % 4 / 3];
        for (unsigned count = 1 + random() % 3; count > 0; --count) {
            damageOneValue(report, random);
        }
        std::string text = report.dump();
        if (seed % 5 == 0) {
            text[random() % text.size()] = static_cast<char>(random());
        }
        try {
            const simulator::Profile profile = ReportFile{text}.read();
            CHECK(profile.simulatesQueues());
        } catch (const Error& error) {
            CHECK_THAT(error.what(), containsText("gpu.json:"));
            ++refused;
        }
    }
    CHECK(refused > seeds / 10);
    CHECK(refused < seeds - seeds / 10);
}

} // namespace
} // namespace steps::test
