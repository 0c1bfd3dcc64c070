#include "01_instance/instance.hpp"
#include "challenge/safe_mode.hpp"
#include "names.hpp"
#include "support/expect.hpp"
#include "support/run.hpp"

#include <fmt/format.h>

#include <cstddef>

namespace steps::test {
namespace {

constexpr const char* chapter = "05_device";
constexpr const char* robustness2 = "VK_EXT_robustness2";
constexpr const char* subset = "VK_KHR_portability_subset";
constexpr auto strictType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ROBUSTNESS_2_FEATURES_EXT;

/// Has a bit for each field, from the lowest.
Safety safetyOf(unsigned bits) {
    return {(bits & 1) != 0, (bits & 2) != 0, (bits & 4) != 0, (bits & 8) != 0, (bits & 16) != 0};
}

Names featuresOf(const Safety& safety) {
    Names names;
    for (const auto& [isOn, name] : {std::pair{safety.buffers, "robustBufferAccess"},
                                     {safety.images, "robustImageAccess"},
                                     {safety.strictBuffers, "robustBufferAccess2"},
                                     {safety.strictImages, "robustImageAccess2"},
                                     {safety.nullDescriptors, "nullDescriptor"}}) {
        if (isOn) {
            names.insert(name);
        }
    }
    return names;
}

/// What vkCreateDevice was given.
struct Received {
    Safety features;
    /// How many features are on, those five included.
    std::ptrdiff_t featureCount = 0;
    std::multiset<vk::StructureType> chain;
    bool hasPlainFeatures = false;
    Names extensions;
    std::vector<std::string> queues;

    void read(const VkPhysicalDeviceFeatures& core) {
        features.buffers |= core.robustBufferAccess != VK_FALSE;
        count(core.robustBufferAccess, core.inheritedQueries);
    }

    void read(const VkBaseInStructure* link) {
        chain.insert(static_cast<vk::StructureType>(link->sType));
        if (link->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2) {
            read(reinterpret_cast<const VkPhysicalDeviceFeatures2*>(link)->features);
        } else if (link->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES) {
            const auto* newer = reinterpret_cast<const VkPhysicalDeviceVulkan12Features*>(link);
            count(newer->samplerMirrorClampToEdge, newer->subgroupBroadcastDynamicId);
        } else if (link->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES) {
            const auto* newer = reinterpret_cast<const VkPhysicalDeviceVulkan13Features*>(link);
            features.images |= newer->robustImageAccess != VK_FALSE;
            count(newer->robustImageAccess, newer->maintenance4);
        } else if (link->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_ROBUSTNESS_FEATURES) {
            const auto* own = reinterpret_cast<const VkPhysicalDeviceImageRobustnessFeatures*>(link);
            features.images |= own->robustImageAccess != VK_FALSE;
            count(own->robustImageAccess, own->robustImageAccess);
        } else if (link->sType == strictType) {
            const auto* strict = reinterpret_cast<const VkPhysicalDeviceRobustness2FeaturesEXT*>(link);
            features.strictBuffers = strict->robustBufferAccess2 != VK_FALSE;
            features.strictImages = strict->robustImageAccess2 != VK_FALSE;
            features.nullDescriptors = strict->nullDescriptor != VK_FALSE;
            count(strict->robustBufferAccess2, strict->nullDescriptor);
        }
    }

    void count(const VkBool32& first, const VkBool32& last) {
        featureCount += std::count(&first, &last + 1, VK_TRUE);
    }
};

/// Answers for the driver, and creates no device.
struct MadeUpGpu {
    Safety offered;
    std::vector<std::string> extensions;
    bool wasAskedForStrict = false;
    Received received;

    [[nodiscard]] bool lists(const std::string& name) const {
        return std::ranges::count(extensions, name) > 0;
    }

    [[nodiscard]] GpuInfo info() const {
        using enum vk::QueueFlagBits;
        return {
            .apiVersion = VK_API_VERSION_1_3,
            .features = {.robustBufferAccess = offered.buffers, .geometryShader = VK_TRUE},
            .features13 = {.robustImageAccess = offered.images,
                           .synchronization2 = VK_TRUE,
                           .dynamicRendering = VK_TRUE},
            .extensions = extensionsNamed(extensions),
            .queueFamilies = {{.flags = eTransfer},
                              {.flags = eGraphics | eCompute, .queueCount = 4},
                              {.flags = eCompute}},
        };
    }

    void answer(VkBaseOutStructure* link) {
        if (link->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES) {
            auto* newer = reinterpret_cast<VkPhysicalDeviceVulkan13Features*>(link);
            newer->robustImageAccess = offered.images;
            newer->synchronization2 = newer->dynamicRendering = VK_TRUE;
        } else if (link->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_ROBUSTNESS_FEATURES) {
            reinterpret_cast<VkPhysicalDeviceImageRobustnessFeatures*>(link)->robustImageAccess =
                offered.images;
        } else if (link->sType == strictType) {
            wasAskedForStrict = true;
            auto* strict = reinterpret_cast<VkPhysicalDeviceRobustness2FeaturesEXT*>(link);
            strict->robustBufferAccess2 = offered.strictBuffers;
            strict->robustImageAccess2 = offered.strictImages;
            strict->nullDescriptor = offered.nullDescriptors;
        }
    }

    void receive(const VkDeviceCreateInfo& info) {
        received = {.hasPlainFeatures = info.pEnabledFeatures != nullptr,
                    .extensions = namesIn(info.enabledExtensionCount, info.ppEnabledExtensionNames)};
        if (received.hasPlainFeatures) {
            received.read(*info.pEnabledFeatures);
        }
        for (const auto* link = static_cast<const VkBaseInStructure*>(info.pNext); link != nullptr;
             link = link->pNext) {
            received.read(link);
        }
        for (const auto& queue : std::span{
                 info.pQueueCreateInfos, info.pQueueCreateInfos != nullptr ? info.queueCreateInfoCount : 0}) {
            received.queues.push_back(
                fmt::format("{} of family {}", queue.queueCount, queue.queueFamilyIndex));
        }
    }
};

/// Calls `body` for each kind of GPU that Vulkan allows.
void onEveryGpu(const std::function<void(const vk::raii::PhysicalDevice&, MadeUpGpu&)>& body) {
    static MadeUpGpu current;
    const vk::raii::Context context;
    const vk::raii::Instance instance = createInstance(context, {});
    const vk::raii::PhysicalDevice gpu = listGpus(instance).front();
    auto& functions = dispatcherOf(gpu);
    functions.vkGetPhysicalDeviceFeatures = [](VkPhysicalDevice, VkPhysicalDeviceFeatures* answer) {
        *answer = current.info().features;
    };
    functions.vkGetPhysicalDeviceFeatures2 = [](VkPhysicalDevice, VkPhysicalDeviceFeatures2* answer) {
        answer->features = current.info().features;
        for (auto* link = static_cast<VkBaseOutStructure*>(answer->pNext); link != nullptr;
             link = link->pNext) {
            current.answer(link);
        }
    };
    functions.vkEnumerateDeviceExtensionProperties = [](VkPhysicalDevice, const char*, std::uint32_t* count,
                                                        VkExtensionProperties* items) {
        return enumerateFrom(extensionsNamed(current.extensions), count, items);
    };
    functions.vkCreateDevice = [](VkPhysicalDevice, const VkDeviceCreateInfo* info,
                                  const VkAllocationCallbacks*, VkDevice*) {
        current.receive(*info);
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    };
    for (unsigned bits = 64; bits-- > 0;) {
        const bool hasExtension = bits >= 32;
        current = {.offered = safetyOf(bits), .extensions = {"VK_KHR_swapchain"}};
        if ((!hasExtension && bits >= 4) || (current.offered.strictBuffers && !current.offered.buffers)) {
            continue;
        }
        if (hasExtension) {
            current.extensions.emplace_back(robustness2);
        }
        // Only a GPU with the portability subset may lack robustBufferAccess.
        if (!current.offered.buffers) {
            current.extensions.emplace_back(subset);
        }
        INFO("On a made-up GPU with the extensions " << shown(current.extensions) << "\nand the features "
                                                     << shown(featuresOf(current.offered)) << ':');
        body(gpu, current);
        require(hasExtension || !current.wasAskedForStrict,
                "A query had a vk::PhysicalDeviceRobustness2FeaturesEXT in its chain, and this GPU lacks "
                "that struct's extension.");
    }
}

/// The first rule that the create info breaks, or a verdict that passes.
Verdict isRightRequest(const MadeUpGpu& gpu, const Safety& wanted) {
    const Safety& offered = gpu.offered;
    const Received& received = gpu.received;
    Safety expected{
        .images = wanted.images && offered.images,
        .strictBuffers = wanted.strictBuffers && offered.strictBuffers,
        .strictImages = wanted.strictImages && offered.strictImages,
        .nullDescriptors = wanted.nullDescriptors && offered.nullDescriptors,
    };
    expected.buffers = expected.strictBuffers || (wanted.buffers && offered.buffers);
    Names extensions;
    if (expected.strictBuffers || expected.strictImages || expected.nullDescriptors) {
        extensions.insert(robustness2);
    }
    if (gpu.lists(subset)) {
        extensions.insert(subset);
    }
    using enum vk::StructureType;
    const auto has = [&](vk::StructureType type) { return received.chain.contains(type); };
    for (const Verdict& verdict : {
             isEqual("the robustness features that vkCreateDevice was given", featuresOf(received.features),
                     featuresOf(expected)),
             isEqual("the number of features of any kind that are enabled", received.featureCount,
                     featuresOf(expected).size()),
             isEqual("the extensions that vkCreateDevice was given", received.extensions, extensions),
             isEqual("the queues, where family 1 of three is the graphics family", received.queues,
                     std::vector<std::string>{"1 of family 1"}),
             Verdict{extensions.contains(robustness2) || !has(static_cast<vk::StructureType>(strictType)),
                     "A vk::PhysicalDeviceRobustness2FeaturesEXT is in the pNext chain, and its extension is "
                     "not enabled."},
             Verdict{
                 !received.hasPlainFeatures || !has(ePhysicalDeviceFeatures2),
                 "With a vk::PhysicalDeviceFeatures2 in the pNext chain, pEnabledFeatures has to be null."},
             Verdict{
                 !has(ePhysicalDeviceVulkan13Features) || !has(ePhysicalDeviceImageRobustnessFeatures),
                 "The pNext chain may have a Vulkan13Features or an ImageRobustnessFeatures, but not both."},
         }) {
        if (!verdict) {
            return {false,
                    fmt::format("Where {} are wanted:\n{}", shown(featuresOf(wanted)), verdict.message)};
        }
    }
    return {.passed = true};
}

TEST_CASE("each feature is reported where the GPU has it", "[querySafety]") {
    const auto note = readLesson(chapter, "Extensions and the portability subset");
    onEveryGpu([](const vk::raii::PhysicalDevice& gpu, MadeUpGpu& madeUp) {
        require(isEqual("the features that querySafety reports", featuresOf(querySafety(gpu, madeUp.info())),
                        featuresOf(madeUp.offered)));
    });
}

TEST_CASE("the device gets what is both wanted and offered, with the extensions that this needs",
          "[createSafeDevice]") {
    const auto note = readLesson(chapter, "Creating the device");
    onEveryGpu([](const vk::raii::PhysicalDevice& gpu, MadeUpGpu& madeUp) {
        for (unsigned bits = 32; bits-- > 0;) {
            require(throwsOn<vk::OutOfHostMemoryError>("a vkCreateDevice that runs out of memory", [&] {
                return createSafeDevice(gpu, madeUp.info(), safetyOf(bits));
            }));
            require(isRightRequest(madeUp, safetyOf(bits)));
        }
    });
}

TEST_CASE("the program creates a real device, and validation is silent", "[querySafety][createSafeDevice]") {
    const auto note = readLesson(chapter, "Creating the device");
    const Run run = runChapter("05_device_challenge");
    require(run.clean());
    expect(isEqual("the number of calls to vkCreateDevice", run.trace.count("vkCreateDevice"), 1));
}

} // namespace
} // namespace steps::test
