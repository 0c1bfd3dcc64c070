#include "05_device/gpu.hpp"
#include "twin.hpp"
#include "with_gpu.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace steps::test {
namespace {

constexpr const char* chapter = "05_device";
constexpr const char* features13 = "VkPhysicalDeviceVulkan13Features";

using Families = std::vector<QueueFamily>;
using Names = std::vector<std::string>;
using enum vk::QueueFlagBits;

constexpr vk::QueueFlags everything = eGraphics | eCompute | eTransfer;

/// The families for graphics, present, compute and transfer, in that order.
std::vector<std::uint32_t> planFor(const Families& families) {
    const QueuePlan plan = planQueues(families);
    return {plan.graphics, plan.present, plan.compute, plan.transfer};
}

std::string textOf(const Families& families) {
    std::string text;
    for (const QueueFamily& family : families) {
        text += "\n  " + vk::to_string(family.flags) + (family.canPresent ? ", presents" : "");
    }
    return text;
}

/// Every list of three families, of six kinds and presenting or not, that chapter 04 would accept.
std::vector<Families> madeUpGpus() {
    Families kinds;
    for (const vk::QueueFlags flags :
         std::vector<vk::QueueFlags>{everything, eGraphics | eCompute, eGraphics | eTransfer,
                                     eCompute | eTransfer, eTransfer | eSparseBinding, eSparseBinding}) {
        kinds.push_back({.flags = flags, .canPresent = false});
        kinds.push_back({.flags = flags, .canPresent = true});
    }
    std::vector<Families> gpus;
    for (const QueueFamily& first : kinds) {
        for (const QueueFamily& second : kinds) {
            for (const QueueFamily& third : kinds) {
                gpus.push_back({first, second, third});
            }
        }
    }
    std::erase_if(gpus, [](const Families& gpu) {
        return std::ranges::none_of(gpu, &QueueFamily::canDrawAndCompute) ||
               std::ranges::none_of(gpu, &QueueFamily::canPresent);
    });
    return gpus;
}

Names extensionsFor(const Names& offered, const GpuNeeds& needs) {
    GpuInfo gpu;
    for (const std::string& name : offered) {
        std::ranges::copy(name, gpu.extensions.emplace_back().extensionName.begin());
    }
    const std::vector<const char*> chosen = chooseDeviceExtensions(gpu, needs);
    Names names{chosen.begin(), chosen.end()};
    std::ranges::sort(names);
    return names;
}

TEST_CASE("a GPU with one family does everything there") {
    const auto note = readLesson(chapter, "Planning the queues");
    CHECK(planFor({{.flags = everything, .canPresent = true}}) == std::vector<std::uint32_t>{0, 0, 0, 0});
}

TEST_CASE("compute and transfer get families of their own, where there are such") {
    const auto note = readLesson(chapter, "Planning the queues");
    const Families desktop{
        {.flags = everything, .canPresent = true},
        {.flags = eTransfer | eSparseBinding},
        {.flags = eCompute | eTransfer, .canPresent = true},
    };
    CHECK(planFor(desktop) == std::vector<std::uint32_t>{0, 0, 2, 1});
}

TEST_CASE("graphics and present are apart only where no family does both") {
    const auto note = readLesson(chapter, "Planning the queues");
    Families families{{.flags = everything}, {.canPresent = true}};
    CHECK(planFor(families) == std::vector<std::uint32_t>{0, 1, 0, 0});
    families.push_back({.flags = everything, .canPresent = true});
    CHECK(planFor(families) == std::vector<std::uint32_t>{2, 2, 2, 2});
}

TEST_CASE("where no family can present, the present family is the graphics family") {
    const auto note = readLesson(chapter, "Planning the queues");
    CHECK(planFor({{.flags = eTransfer}, {.flags = everything}}) == std::vector<std::uint32_t>{1, 1, 1, 0});
}

TEST_CASE("on every made-up GPU, each job gets a family that can do it") {
    const auto note = readLesson(chapter, "Planning the queues");
    for (const Families& families : madeUpGpus()) {
        INFO("the families are:" << textOf(families));
        const QueuePlan plan = planQueues(families);
        REQUIRE(families.at(plan.graphics).canDrawAndCompute());
        REQUIRE(families.at(plan.present).canPresent);
        REQUIRE(static_cast<bool>(families.at(plan.compute).flags & eCompute));
        // A family that draws or computes can copy, whether or not it says so.
        REQUIRE(static_cast<bool>(families.at(plan.transfer).flags & everything));

        const bool oneDoesBoth = std::ranges::any_of(families, [](const QueueFamily& family) {
            return family.canDrawAndCompute() && family.canPresent;
        });
        REQUIRE((plan.graphics == plan.present) == oneDoesBoth);
        const auto has = [&](vk::QueueFlags flags) {
            return std::ranges::count(families, flags, &QueueFamily::flags) > 0;
        };
        REQUIRE((plan.compute != plan.graphics) == has(eCompute | eTransfer));
        REQUIRE((plan.transfer != plan.graphics) == has(eTransfer | eSparseBinding));
    }
}

TEST_CASE("each family gets one priority, the higher one if it draws or presents") {
    const auto note = readLesson(chapter, "Asking for queues");
    const auto apart = choosePriorities({.graphics = 3, .present = 2, .compute = 1, .transfer = 0});
    REQUIRE(apart.size() == 4);
    CHECK(std::min(apart.at(3), apart.at(2)) > std::max(apart.at(1), apart.at(0)));
    for (const auto& entry : apart) {
        CHECK(entry.second >= 0);
        CHECK(entry.second <= 1);
    }

    const auto shared = choosePriorities({.graphics = 3, .present = 2, .compute = 2, .transfer = 3});
    CHECK(shared == std::map<std::uint32_t, float>{{2, apart.at(2)}, {3, apart.at(3)}});
}

TEST_CASE("an optional feature is enabled only where it is offered") {
    const auto note = readLesson(chapter, "Enabling features");
    const vk::PhysicalDeviceFeatures phone{.fillModeNonSolid = VK_TRUE};
    CHECK(chooseOptionalFeatures(phone).samplerAnisotropy == VK_FALSE);
    CHECK(chooseOptionalFeatures(phone).fillModeNonSolid == VK_TRUE);

    const vk::PhysicalDeviceFeatures otherPhone{.samplerAnisotropy = VK_TRUE};
    CHECK(chooseOptionalFeatures(otherPhone).samplerAnisotropy == VK_TRUE);
    CHECK(chooseOptionalFeatures(otherPhone).fillModeNonSolid == VK_FALSE);

    const vk::PhysicalDeviceFeatures others{.independentBlend = VK_TRUE, .sampleRateShading = VK_TRUE};
    CHECK(chooseOptionalFeatures(others) == others);
    CHECK(chooseOptionalFeatures({}) == vk::PhysicalDeviceFeatures{});
}

TEST_CASE("features that the course does not use stay off") {
    const auto note = readLesson(chapter, "Enabling features");
    const vk::PhysicalDeviceFeatures enabled =
        chooseOptionalFeatures({.robustBufferAccess = VK_TRUE, .geometryShader = VK_TRUE});
    CHECK(enabled.robustBufferAccess == VK_FALSE);
    CHECK(enabled.geometryShader == VK_FALSE);
}

TEST_CASE("the portability subset is enabled exactly where it is listed") {
    const auto note = readLesson(chapter, "Extensions and the portability subset");
    const Names mac{"VK_KHR_portability_subset", "VK_KHR_swapchain"};
    CHECK(extensionsFor(mac, courseNeeds(true)) == mac);
    CHECK(extensionsFor(mac, courseNeeds(false)) == Names{"VK_KHR_portability_subset"});

    const Names desktop{"VK_KHR_ray_query", "VK_KHR_swapchain"};
    CHECK(extensionsFor(desktop, courseNeeds(true)) == Names{"VK_KHR_swapchain"});
}

TEST_CASE("the device is created with each family of the plan once, and gives a queue for each job") {
    const auto note = readLesson(chapter, "Asking for queues");
    std::multiset<std::uint64_t> planned;
    const Trace trace = withGpu([&](const Gpu& gpu, Window&) {
        const QueuePlan& plan = gpu.families;
        const std::set distinct{plan.graphics, plan.present, plan.compute, plan.transfer};
        planned.insert(distinct.begin(), distinct.end());
        CHECK(*gpu.graphicsQueue == *gpu.device.getQueue(plan.graphics, 0));
        CHECK(*gpu.presentQueue == *gpu.device.getQueue(plan.present, 0));
        CHECK(*gpu.computeQueue == *gpu.device.getQueue(plan.compute, 0));
        CHECK(*gpu.transferQueue == *gpu.device.getQueue(plan.transfer, 0));
    });
    std::multiset<std::uint64_t> listed;
    for (const Value& queue : trace.first("vkCreateDevice")["queueCreateInfos"].items()) {
        listed.insert(queue["queueFamilyIndex"].integer());
    }
    CHECK(listed == planned);
}

TEST_CASE("the features that the Gpu reports are the ones that the device got") {
    const auto note = readLesson(chapter, "Creating the device");
    vk::PhysicalDeviceFeatures offered;
    const Trace trace = withGpu([&](const Gpu& gpu, Window&) {
        offered = gpu.physicalDevice.getFeatures();
        CHECK(gpu.enabledFeatures.fillModeNonSolid == offered.fillModeNonSolid);
        CHECK(gpu.enabledFeatures.samplerAnisotropy == offered.samplerAnisotropy);
    });
    const Call created = trace.first("vkCreateDevice");
    CHECK(created["enabledFeatures"]["fillModeNonSolid"] == (offered.fillModeNonSolid == VK_TRUE));
    CHECK(created["enabledFeatures"]["samplerAnisotropy"] == (offered.samplerAnisotropy == VK_TRUE));
    REQUIRE(created.has(features13));
    CHECK(created[features13]["synchronization2"] == true);
    CHECK(created[features13]["dynamicRendering"] == true);
    CHECK(created[features13]["maintenance4"] == true);
    CHECK(created["VkPhysicalDeviceVulkan12Features"]["separateDepthStencilLayouts"] == true);
}

TEST_CASE("a GPU with the portability subset gets those of its features that it has") {
    const auto note = readLesson(chapter, "Creating the device");
    withGpu([](const Gpu& gpu, Window&) { CHECK_FALSE(gpu.enabledSubset.has_value()); });
    const auto check = [](const Gpu& gpu, Window&) {
        CHECK(gpu.enabledSubset.value().imageViewFormatSwizzle == VK_TRUE);
        CHECK(gpu.enabledSubset.value().triangleFans == VK_FALSE);
    };
    withGpu(check, {{"VKSTEPS_PROFILE", "portability"}});
}

TEST_CASE("a Gpu without a window has no surface and no swapchain extension") {
    const auto note = readLesson(chapter, "Start-up in one struct");
    const Trace trace = withGpuAlone([](const Gpu& gpu) { CHECK_FALSE(static_cast<bool>(*gpu.surface)); });
    CHECK_FALSE(trace.first("vkCreateDevice")["enabledExtensionNames"].has("VK_KHR_swapchain"));
}

TEST_CASE("the program creates the device that it describes, and destroys it before the instance") {
    const auto note = readLesson(chapter, "Creating the device");
    const Run run = runChapter(chapter);
    REQUIRE(run.clean());
    const Call created = run.trace.first("vkCreateDevice");
    for (const Value& queue : created["queueCreateInfos"].items()) {
        const std::string line =
            fmt::format("family {}, priority {:.1f}", queue["queueFamilyIndex"].integer(),
                        queue["queuePriorities"][0].number());
        CHECK_THAT(run.outcome.out, containsText(line));
    }
    CHECK(created["enabledExtensionNames"].has("VK_KHR_swapchain"));
    for (const char* part : {"graphics ", "present ", "compute ", "transfer ", "VK_KHR_swapchain"}) {
        CHECK_THAT(run.outcome.out, containsText(part));
    }
    CHECK(
        run.trace.inOrder({"vkCreateDevice", "vkDestroyDevice", "vkDestroySurfaceKHR", "vkDestroyInstance"}));
}

TEST_CASE("the C twin makes the same plan and the same device") {
    const auto note = readLesson(chapter, "Creating the device");
    checkTwinPrintsTheSame(chapter, {"graphics", "present"});
    const Call ours = runChapter(chapter).trace.first("vkCreateDevice");
    const Call twins = runTwin(chapter).trace.first("vkCreateDevice");
    for (const char* field : {"queueCreateInfos", "enabledExtensionNames", "enabledFeatures", features13}) {
        CHECK(twins[field] == ours[field]);
    }
}

} // namespace
} // namespace steps::test
