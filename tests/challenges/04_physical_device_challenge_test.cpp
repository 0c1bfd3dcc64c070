#include "01_instance/instance.hpp"
#include "challenge/identity.hpp"
#include "names.hpp"
#include "support/expect.hpp"
#include "support/run.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <random>

namespace steps::test {
namespace {

constexpr const char* chapter = "04_physical_device";

/// Cards differ only in their last byte, so all of a UUID has to be compared.
Uuid cardNumber(std::uint8_t number) {
    return {1, 0, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, number};
}

struct MadeUpDriver {
    std::uint32_t version = 0;
    /// What the driver was asked that is newer than it is.
    Names tooNew;

    void needs(std::uint32_t since, const char* what) {
        if (version < since) {
            tooNew.insert(fmt::format("{} (Vulkan 1.{})", what, VK_API_VERSION_MINOR(since)));
        }
    }

    void fill(VkPhysicalDeviceProperties& properties) const {
        properties = {.apiVersion = version, .driverVersion = 9, .vendorID = 0x1002, .deviceID = 0x73BF};
    }

    template <typename Properties>
    static void fillIds(VkBaseOutStructure* link) {
        auto* properties = reinterpret_cast<Properties*>(link);
        std::ranges::copy(cardNumber(7), properties->deviceUUID);
        std::ranges::copy(cardNumber(99), properties->driverUUID);
    }

    void fill(VkBaseOutStructure* link) {
        if (link->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ID_PROPERTIES) {
            needs(VK_API_VERSION_1_1, "VkPhysicalDeviceIDProperties");
            fillIds<VkPhysicalDeviceIDProperties>(link);
        } else if (link->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_1_PROPERTIES) {
            needs(VK_API_VERSION_1_2, "VkPhysicalDeviceVulkan11Properties");
            fillIds<VkPhysicalDeviceVulkan11Properties>(link);
        } else if (link->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES) {
            needs(VK_API_VERSION_1_2, "VkPhysicalDeviceDriverProperties");
            reinterpret_cast<VkPhysicalDeviceDriverProperties*>(link)->driverID = VK_DRIVER_ID_MESA_RADV;
        } else if (link->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_PROPERTIES) {
            needs(VK_API_VERSION_1_2, "VkPhysicalDeviceVulkan12Properties");
            reinterpret_cast<VkPhysicalDeviceVulkan12Properties*>(link)->driverID = VK_DRIVER_ID_MESA_RADV;
        } else if (link->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_PROPERTIES) {
            needs(VK_API_VERSION_1_3, "VkPhysicalDeviceVulkan13Properties");
        }
    }
};

std::string textOf(const std::optional<Uuid>& card) {
    return card ? fmt::format("{:02x}", fmt::join(*card, "")) : "none";
}

TEST_CASE("a GPU of any version tells what it can, and is asked for nothing newer", "[identify]") {
    const auto note = readLesson(chapter, "Features, through a chain");
    static MadeUpDriver driver;
    const vk::raii::Context context;
    const vk::raii::Instance instance = createInstance(context, {});
    const vk::raii::PhysicalDevice gpu = listGpus(instance).front();
    dispatcherOf(gpu).vkGetPhysicalDeviceProperties =
        [](VkPhysicalDevice, VkPhysicalDeviceProperties* answer) { driver.fill(*answer); };
    dispatcherOf(gpu).vkGetPhysicalDeviceProperties2 = [](VkPhysicalDevice,
                                                          VkPhysicalDeviceProperties2* answer) {
        driver.needs(VK_API_VERSION_1_1, "vkGetPhysicalDeviceProperties2");
        driver.fill(answer->properties);
        for (auto* link = static_cast<VkBaseOutStructure*>(answer->pNext); link != nullptr;
             link = link->pNext) {
            driver.fill(link);
        }
    };
    for (const std::uint32_t minor : {3u, 4u, 2u, 1u, 0u}) {
        for (const std::uint32_t patch : {0u, 198u}) {
            driver = {.version = VK_MAKE_API_VERSION(0, 1, minor, patch)};
            INFO("On a made-up GPU with Vulkan " << versionText(driver.version) << ':');
            const GpuIdentity identity = identify(gpu);
            require(driver.tooNew.empty(),
                    "The GPU was asked through " + shown(driver.tooNew) + ", which it is too old to know.");
            require(isEqual("the vendorId", identity.vendorId, 0x1002));
            require(isEqual("the deviceId", identity.deviceId, 0x73BF));
            require(isEqual("the card, which is the deviceUUID", textOf(identity.card),
                            minor >= 1 ? textOf(cardNumber(7)) : "none"));
            require(isEqual("the driver", identity.driver,
                            minor >= 2 ? std::optional{vk::DriverId::eMesaRadv} : std::nullopt));
        }
    }
}

struct MadeUpGpu {
    std::uint32_t vendor = 1;
    std::uint32_t device = 1;
    std::uint8_t card = 1;
    vk::DriverId driver = vk::DriverId::eMesaRadv;
    bool isDiscrete = false;
    bool presents = true;

    [[nodiscard]] GpuIdentity identity() const {
        return {.vendorId = vendor, .deviceId = device, .card = cardNumber(card), .driver = driver};
    }

    [[nodiscard]] GpuInfo info() const {
        return {
            .type =
                isDiscrete ? vk::PhysicalDeviceType::eDiscreteGpu : vk::PhysicalDeviceType::eIntegratedGpu,
            .apiVersion = VK_API_VERSION_1_3,
            .features13 = {.synchronization2 = VK_TRUE, .dynamicRendering = VK_TRUE},
            .queueFamilies = {{.flags = vk::QueueFlagBits::eGraphics | vk::QueueFlagBits::eCompute,
                               .canPresent = presents}},
        };
    }

    [[nodiscard]] std::string text() const {
        return fmt::format("vendor {}, device {}, card {}, driver {}", vendor, device, card, shown(driver));
    }
};

/// The saved GPU is one with all the defaults, and the program needs to present.
Verdict finds(std::optional<std::size_t> expected, const std::vector<MadeUpGpu>& machine) {
    std::vector<GpuInfo> gpus;
    std::vector<GpuIdentity> identities;
    std::string list;
    for (const MadeUpGpu& gpu : machine) {
        list += fmt::format("\n    {}: {}, {}{}", gpus.size(), gpu.text(),
                            gpu.isDiscrete ? "discrete" : "integrated",
                            gpu.presents ? "" : ", rejected since it cannot present");
        gpus.push_back(gpu.info());
        identities.push_back(gpu.identity());
    }
    return isEqual(fmt::format("the GPU to use, where {} was saved, of these:{}\n  as an index",
                               MadeUpGpu{}.text(), list),
                   findAgain(MadeUpGpu{}.identity(), gpus, identities, {.present = true}), expected);
}

constexpr vk::DriverId otherDriver = vk::DriverId::eAmdOpenSource;

TEST_CASE("the nearest GPU is found, even where another ranks higher", "[findAgain]") {
    const auto note = readLesson(chapter, "Ranking and choosing");
    const MadeUpGpu stranger{.vendor = 2, .device = 2, .card = 3, .isDiscrete = true};
    expect(finds(1, {stranger, {}}));
    expect(finds(1, {{.card = 2}, {}}));
    expect(finds(1, {{.driver = otherDriver}, {}}));
    expect(finds(1, {{.card = 2}, {.driver = otherDriver}}));
    expect(finds(1, {stranger, {.card = 2}}));
    expect(
        finds(2, {{.vendor = 2, .card = 2}, {.device = 2, .card = 3}, {.card = 4, .driver = otherDriver}}));
}

TEST_CASE("a rejected GPU is never chosen, and the ranking decides between equals", "[findAgain]") {
    const auto note = readLesson(chapter, "Ranking and choosing");
    expect(finds(1, {{.presents = false}, {.vendor = 2, .card = 2}}));
    expect(finds(std::nullopt, {{.presents = false}}));
    expect(finds(1, {{.vendor = 2, .card = 2}, {.vendor = 3, .card = 3, .isDiscrete = true}}));
    expect(finds(0, {{.card = 2}, {.card = 3}}));
    expect(finds(0, {{.card = 2, .driver = otherDriver}, {.card = 3}}));
}

TEST_CASE("the rules hold on any machine", "[findAgain]") {
    const auto note = readLesson(chapter, "Ranking and choosing");
    const std::vector<std::pair<int, MadeUpGpu>> kinds{
        {1, {}},
        {2, {.driver = otherDriver}},
        {3, {.card = 2}},
        {3, {.card = 3, .driver = otherDriver}},
        {4, {.device = 2, .card = 4}},
        {4, {.vendor = 2, .card = 5, .driver = otherDriver}},
    };
    std::mt19937 random{4};
    for (int trial = 0; trial < 300; ++trial) {
        std::vector<MadeUpGpu> machine;
        std::set<std::tuple<int, bool, std::size_t>> usable;
        for (std::size_t index = 0; index < 4; ++index) {
            auto [rule, gpu] = kinds[random() % kinds.size()];
            gpu.isDiscrete = random() % 2 == 0;
            gpu.presents = random() % 3 != 0;
            machine.push_back(gpu);
            if (gpu.presents) {
                usable.emplace(rule, !gpu.isDiscrete, index);
            }
        }
        require(finds(usable.empty() ? std::nullopt : std::optional{std::get<2>(*usable.begin())}, machine));
    }
}

TEST_CASE("of two simulated GPUs, the old one is identified and the other is used", "[identify][findAgain]") {
    const auto note = readLesson(chapter, "Ranking and choosing");
    const Run run = runChapter("04_physical_device_challenge", {"--simulate", "two-gpus"});
    require(run.clean());
    for (const char* line :
         {"Driver: unknown\nGPU 1", "If GPU 0 was saved: use GPU 1", "If GPU 1 was saved: use GPU 1"}) {
        expect(hasText("the program's output with --simulate two-gpus", run.outcome.out, line));
    }
}

} // namespace
} // namespace steps::test
