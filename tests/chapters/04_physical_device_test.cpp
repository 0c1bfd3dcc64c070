#include "02_validation/validation.hpp"
#include "03_surface/window.hpp"
#include "04_physical_device/physical_device.hpp"
#include "common/error.hpp"
#include "twin.hpp"
#include "vulkan_text.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <numeric>

namespace steps::test {
namespace {

constexpr const char* chapter = "04_physical_device";
constexpr vk::Format halfFloats = vk::Format::eR16G16B16A16Sfloat;

using Type = vk::PhysicalDeviceType;
using Indices = std::vector<std::size_t>;

/// A GPU with what the course needs and nothing more. Each test changes what it is about.
GpuInfo modestGpu(const std::string& name = "Modest", Type type = Type::eIntegratedGpu) {
    GpuInfo gpu{
        .name = name,
        .type = type,
        .apiVersion = VK_API_VERSION_1_3,
        .features13 = {.synchronization2 = VK_TRUE, .dynamicRendering = VK_TRUE},
        .queueFamilies = {{.flags = vk::QueueFlagBits::eGraphics | vk::QueueFlagBits::eCompute,
                           .canPresent = true}},
    };
    std::ranges::copy(std::string_view{"VK_KHR_swapchain"},
                      gpu.extensions.emplace_back().extensionName.begin());
    gpu.formatFeatures[halfFloats] =
        vk::FormatFeatureFlagBits::eStorageImage | vk::FormatFeatureFlagBits::eBlitSrc;
    return gpu;
}

GpuInfo oldGpu() {
    return {.name = "Old", .type = Type::eDiscreteGpu, .apiVersion = VK_MAKE_API_VERSION(0, 1, 2, 198)};
}

/// The reasons to reject a GPU, one a line.
std::string reasons(const GpuInfo& gpu, const GpuNeeds& needs = courseNeeds(true)) {
    std::string text;
    for (const std::string& reason : reasonsToReject(gpu, needs)) {
        text += reason + '\n';
    }
    return text;
}

/// The exit code and the message that `action` would end a program with.
std::string endingOf(const std::function<void()>& action) {
    try {
        action();
    } catch (const Error& error) {
        return "exit " + std::to_string(error.exitCode()) + ": " + error.what();
    }
    return "no error";
}

/// Gives `body` this machine's first GPU and a headless surface, and checks that validation stayed silent.
void withPhysicalDevice(const std::function<void(const vk::raii::PhysicalDevice&, vk::SurfaceKHR)>& body,
                        const Environment& changes = {}) {
    const Observer observer;
    {
        const ScopedEnvironment scope{observer.environment(changes)};
        steps::Findings heard{0};
        const Window window{Options{.headless = true}};
        const ValidatedInstance instance = createValidatedInstance(
            {.extensions = window.requiredExtensions()}, {.mode = Validation::strict}, heard);
        const vk::raii::SurfaceKHR surface = window.createSurface(instance.handle);
        body(listGpus(instance.handle).front(), *surface);
    }
    CHECK(observer.findings().silent());
}

TEST_CASE("a description holds the driver's properties, limits and extensions") {
    const auto note = readLesson(chapter, "Properties and limits");
    withPhysicalDevice([](const vk::raii::PhysicalDevice& gpu, vk::SurfaceKHR surface) {
        const GpuInfo info = describeGpu(gpu, surface, {});
        const vk::PhysicalDeviceProperties properties = gpu.getProperties();
        CHECK(info.name == properties.deviceName.data());
        CHECK(info.type == properties.deviceType);
        CHECK(info.apiVersion == properties.apiVersion);
        CHECK(info.limits == properties.limits);
        CHECK(info.extensions.size() == gpu.enumerateDeviceExtensionProperties().size());
    });
}

TEST_CASE("a size is checked against both the image and the framebuffer limits") {
    const auto note = readLesson(chapter, "Properties and limits");
    GpuInfo gpu = modestGpu();
    gpu.limits = vk::PhysicalDeviceLimits{
        .maxImageDimension2D = 8192, .maxFramebufferWidth = 16384, .maxFramebufferHeight = 4096};
    const auto ending = [&](vk::Extent2D size) {
        return endingOf([&] { requireSizeWithinLimits(gpu, size); });
    };
    CHECK(ending({.width = 8192, .height = 4096}) == "no error");
    CHECK_THAT(ending({.width = 8193, .height = 1}), containsText("exit 1") && containsText("8192x4096"));
    CHECK_THAT(ending({.width = 1, .height = 4097}), containsText("exit 1") && containsText("8192x4096"));
}

TEST_CASE("the chains bring back the features and the driver's name") {
    const auto note = readLesson(chapter, "Features, through a chain");
    withPhysicalDevice([](const vk::raii::PhysicalDevice& gpu, vk::SurfaceKHR surface) {
        const GpuInfo info = describeGpu(gpu, surface, {});
        CHECK(info.features == gpu.getFeatures());
        // Vulkan 1.3 requires these two of every GPU.
        CHECK(info.features13.synchronization2 == VK_TRUE);
        CHECK(info.features13.dynamicRendering == VK_TRUE);
        CHECK_FALSE(info.driverName.empty());
    });
}

TEST_CASE("a GPU that is too old is not asked for the structs of 1.3") {
    const auto note = readLesson(chapter, "Features, through a chain");
    const auto describe = [](const vk::raii::PhysicalDevice& gpu, vk::SurfaceKHR surface) {
        const GpuInfo info = describeGpu(gpu, surface, {});
        CHECK(VK_API_VERSION_MINOR(info.apiVersion) == 1);
        CHECK(info.features13.synchronization2 == VK_FALSE);
    };
    withPhysicalDevice(describe, {{"VKSTEPS_API_VERSION", "1.1"}});
}

TEST_CASE("formats are described by what ordinary images can do") {
    const auto note = readLesson(chapter, "Extensions and formats");
    withPhysicalDevice([](const vk::raii::PhysicalDevice& gpu, vk::SurfaceKHR surface) {
        const std::array formats{halfFloats, vk::Format::eD16Unorm, vk::Format::eBc1RgbUnormBlock};
        const GpuInfo info = describeGpu(gpu, surface, formats);
        REQUIRE(info.formatFeatures.size() == formats.size());
        for (const vk::Format format : formats) {
            CHECK(vk::to_string(info.formatFeatures.at(format)) ==
                  vk::to_string(gpu.getFormatProperties(format).optimalTilingFeatures));
        }
    });
}

TEST_CASE("a family can present only where there is a surface") {
    const auto note = readLesson(chapter, "Queue families");
    withPhysicalDevice([](const vk::raii::PhysicalDevice& gpu, vk::SurfaceKHR surface) {
        const std::vector<vk::QueueFamilyProperties> real = gpu.getQueueFamilyProperties();
        const std::vector<QueueFamily> described = describeGpu(gpu, surface, {}).queueFamilies;
        REQUIRE(described.size() == real.size());
        for (std::uint32_t index = 0; index < real.size(); ++index) {
            CHECK(described[index].flags == real[index].queueFlags);
            CHECK(described[index].queueCount == real[index].queueCount);
            CHECK(described[index].canPresent == (gpu.getSurfaceSupportKHR(index, surface) == VK_TRUE));
        }
        CHECK(std::ranges::none_of(describeGpu(gpu, {}, {}).queueFamilies, &QueueFamily::canPresent));
    });
}

TEST_CASE("a GPU needs no optional feature, and may be of any type or any later version") {
    const auto note = readLesson(chapter, "Rejecting, with reasons");
    GpuInfo gpu = modestGpu("Modest", GENERATE(Type::eIntegratedGpu, Type::eCpu));
    gpu.apiVersion = GENERATE(VK_MAKE_API_VERSION(0, 1, 3, 0), VK_MAKE_API_VERSION(0, 1, 4, 7));
    INFO("rejected because " << reasons(gpu));
    CHECK(reasons(gpu).empty());
}

TEST_CASE("a GPU that is too old is rejected for its version alone") {
    const auto note = readLesson(chapter, "Rejecting, with reasons");
    CHECK_THAT(reasons(oldGpu()), containsText("1.2"));
    CHECK(reasonsToReject(oldGpu(), courseNeeds(true)).size() == 1);
}

TEST_CASE("each thing that a GPU lacks adds a reason that names it") {
    const auto note = readLesson(chapter, "Rejecting, with reasons");
    GpuInfo gpu = modestGpu();
    std::size_t count = 0;
    const auto checkNewReason = [&](const std::string& word) {
        ++count;
        CHECK_THAT(reasons(gpu), containsText(word));
        CHECK(reasonsToReject(gpu, courseNeeds(true)).size() == count);
    };
    gpu.features13.synchronization2 = VK_FALSE;
    checkNewReason("synchronization2");
    gpu.features13.dynamicRendering = VK_FALSE;
    checkNewReason("dynamicRendering");
    gpu.extensions.clear();
    checkNewReason("VK_KHR_swapchain");
    gpu.formatFeatures.clear();
    checkNewReason("R16G16B16A16Sfloat");
    gpu.queueFamilies.front().canPresent = false;
    checkNewReason("present");
    gpu.queueFamilies.front().flags = vk::QueueFlagBits::eCompute;
    checkNewReason("graphics");
}

TEST_CASE("a format needs every flag that is wanted") {
    const auto note = readLesson(chapter, "Rejecting, with reasons");
    GpuInfo gpu = modestGpu();
    gpu.formatFeatures[halfFloats] = vk::FormatFeatureFlagBits::eBlitSrc;
    CHECK_THAT(reasons(gpu), containsText("StorageImage"));
    gpu.formatFeatures[halfFloats] = vk::FormatFeatureFlags{~0u};
    CHECK(reasons(gpu).empty());
}

TEST_CASE("graphics and compute have to share a family, but any family may present") {
    const auto note = readLesson(chapter, "Rejecting, with reasons");
    using enum vk::QueueFlagBits;
    GpuInfo gpu = modestGpu();
    gpu.queueFamilies = {{.flags = eTransfer, .canPresent = true}, {.flags = eGraphics | eCompute}};
    CHECK(reasons(gpu).empty());
    gpu.queueFamilies = {{.flags = eGraphics, .canPresent = true}, {.flags = eCompute}};
    CHECK_THAT(reasons(gpu), containsText("compute"));
}

TEST_CASE("a program without a window needs neither presenting nor its extension") {
    const auto note = readLesson(chapter, "Rejecting, with reasons");
    GpuInfo server = modestGpu();
    server.extensions.clear();
    server.queueFamilies.front().canPresent = false;
    CHECK(reasons(server, courseNeeds(false)).empty());
}

TEST_CASE("a laptop's discrete GPU is chosen, although it is listed second") {
    const auto note = readLesson(chapter, "Ranking and choosing");
    const std::array gpus{modestGpu("integrated"), modestGpu("discrete", Type::eDiscreteGpu)};
    CHECK(gpus.at(chooseGpu(gpus, courseNeeds(true), "")).name == "discrete");
}

TEST_CASE("the ranking is the same in whatever order the GPUs are listed") {
    const auto note = readLesson(chapter, "Ranking and choosing");
    std::array bestFirst{
        modestGpu("discrete", Type::eDiscreteGpu), modestGpu("integrated", Type::eIntegratedGpu),
        modestGpu("virtual", Type::eVirtualGpu),   modestGpu("llvmpipe", Type::eCpu),
        modestGpu("SwiftShader", Type::eCpu),      oldGpu(),
    };
    bestFirst[3].driverName = "lavapipe";
    Indices order{0, 1, 2, 3, 4, 5};
    for (bool more = true; more; more = std::ranges::next_permutation(order).found) {
        std::vector<GpuInfo> gpus;
        for (const std::size_t place : order) {
            gpus.push_back(bestFirst.at(place));
        }
        Indices places;
        for (const std::size_t index : rankGpus(gpus, courseNeeds(true))) {
            places.push_back(order.at(index));
        }
        REQUIRE(places == Indices{0, 1, 2, 3, 4, 5});
    }
}

TEST_CASE("equal GPUs keep their order") {
    const auto note = readLesson(chapter, "Ranking and choosing");
    // std::sort happens to keep the order of a short list, so this one is long.
    const std::vector<GpuInfo> gpus(40, modestGpu());
    Indices asListed(gpus.size());
    std::iota(asListed.begin(), asListed.end(), 0);
    CHECK(rankGpus(gpus, courseNeeds(true)) == asListed);
}

TEST_CASE("a wish names a GPU by index, name or driver, and does not excuse it from the checks") {
    const auto note = readLesson(chapter, "Ranking and choosing");
    std::array gpus{modestGpu("Acme 3010", Type::eDiscreteGpu), modestGpu("Acme Mini"), oldGpu()};
    gpus[1].driverName = "Roadrunner";
    const auto choose = [&](std::string_view wish) { return chooseGpu(gpus, courseNeeds(true), wish); };
    CHECK(choose("1") == 1);
    CHECK(choose("3010") == 0);
    CHECK(choose("MINI") == 1);
    CHECK(choose("roadrunner") == 1);
    CHECK(choose("acme") == 0);
    CHECK_THAT(endingOf([&] { choose("old"); }), containsText("exit 77") && containsText("1.2"));
    CHECK_THAT(endingOf([&] { choose("3"); }), containsText("exit 1") && containsText("1 for Acme Mini"));
}

TEST_CASE("the program reports what the driver says, and creates no device") {
    const auto note = readLesson(chapter, "Ask first, then decide");
    const Run run = runChapter(chapter, {"--gpu", "0"});
    REQUIRE(run.clean());
    CHECK(run.trace.count("vkCreateDevice") == 0);
    withPhysicalDevice([&](const vk::raii::PhysicalDevice& gpu, vk::SurfaceKHR) {
        const vk::PhysicalDeviceProperties properties = gpu.getProperties();
        const vk::QueueFamilyProperties family = gpu.getQueueFamilyProperties().front();
        for (const std::string& line : {
                 "Type: " + vk::to_string(properties.deviceType),
                 "Largest image: " + std::to_string(properties.limits.maxImageDimension2D) + 'x',
                 "Extensions: " + std::to_string(gpu.enumerateDeviceExtensionProperties().size()) + '\n',
                 std::to_string(family.queueCount) + " x " + vk::to_string(family.queueFlags) + ", presents",
                 "Chosen: GPU 0, " + std::string{properties.deviceName.data()},
             }) {
            CHECK_THAT(run.outcome.out, containsText(line));
        }
    });
}

TEST_CASE("with only an old GPU, the program lists it, says why it is rejected, and exits with 77") {
    const auto note = readLesson(chapter, "Rejecting, with reasons");
    const Run run = runChapter(chapter, {}, {{"VKSTEPS_API_VERSION", "1.2"}});
    CHECK(run.exitedWith(exitUnsupported));
    CHECK(run.findings.silent());
    CHECK_THAT(run.outcome.out, containsText("Rejected: ") && !containsText("Chosen"));
    CHECK_THAT(run.outcome.err, containsText("1.2") && containsText("Update the driver"));
}

TEST_CASE("the C twin describes and chooses the same GPU") {
    const auto note = readLesson(chapter, "Ask first, then decide");
    checkTwinPrintsTheSame(chapter, {"GPU 0", "Queue family 0", "Chosen"});
}

} // namespace
} // namespace steps::test
