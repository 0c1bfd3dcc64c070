#include "05_device/gpu.hpp"

#include "common/error.hpp"

#include <algorithm>
#include <string_view>

namespace steps {
namespace {

InstanceRequest requestFor(const Options& options, const Window* window, const GpuExtras& extras) {
    InstanceRequest request{.applicationName = options.programName};
    if (window != nullptr) {
        request.extensions = window->requiredExtensions();
    }
    request.extensions.insert(request.extensions.end(), extras.instanceExtensions.begin(),
                              extras.instanceExtensions.end());
    // A program can use no more than the version that its instance names. Older GPUs are still listed.
    for (const std::vector<FeatureSet>* sets : {&extras.required, &extras.optional}) {
        for (const FeatureSet& set : *sets) {
            request.apiVersion = std::max(request.apiVersion, set.apiVersion);
        }
    }
    return request;
}

ValidationSettings validationFor(const Options& options, const GpuExtras& extras) {
    // This performance warning is expected: on a rotated display, chapter 06 lets the compositor rotate our
    // pictures. The second id is the same warning in layer 1.3.239.
    MessageFilter filter{
        .ignoredIds = {"WARNING-Swapchain-PreTransform", "UNASSIGNED-CoreValidation-SwapchainPreTransform"}};
    filter.ignoredIds.insert(filter.ignoredIds.end(), extras.ignoredIds.begin(), extras.ignoredIds.end());
    return {.mode = options.validation, .shaderPrintf = extras.shaderPrintf, .filter = filter};
}

/// The best GPU that has all the required sets. If there is none, it is the best of the others.
std::size_t chooseGpuWith(std::span<const FeatureSet> required,
                          std::span<const vk::raii::PhysicalDevice> gpus, std::span<const GpuInfo> infos,
                          const GpuNeeds& needs) {
    for (const std::size_t index : rankGpus(infos, needs)) {
        const auto isOffered = [&](const FeatureSet& set) { return offers(gpus[index], infos[index], set); };
        if (reasonsToReject(infos[index], needs).empty() && std::ranges::all_of(required, isOffered)) {
            return index;
        }
    }
    return chooseGpu(infos, needs, /*wish=*/"");
}

/// The sets to enable: all the required ones, and the optional ones that the GPU offers.
std::vector<FeatureSet> chooseSets(const vk::raii::PhysicalDevice& gpu, const GpuInfo& info,
                                   const GpuExtras& extras) {
    for (const FeatureSet& set : extras.required) {
        if (!offers(gpu, info, set)) {
            throw Unsupported{"this GPU lacks " + set.name +
                              ". Update its driver, or try another with --gpu."};
        }
    }
    std::vector<FeatureSet> sets = extras.required;
    for (const FeatureSet& set : extras.optional) {
        if (offers(gpu, info, set)) {
            sets.push_back(set);
        }
    }
    return sets;
}

bool listsName(std::span<const char* const> names, std::string_view name) {
    return std::ranges::count(names, name) > 0;
}

/// Adds the extensions that are not in the list yet, since several sets may name the same one.
void addExtensions(std::vector<const char*>& extensions, const FeatureSet& set) {
    for (const char* extension : set.extensions) {
        if (!listsName(extensions, extension)) {
            extensions.push_back(extension);
        }
    }
}

/// `features`, with those of `more` switched on that are members of vk::PhysicalDeviceFeatures.
vk::PhysicalDeviceFeatures withFeatures(const vk::PhysicalDeviceFeatures& features,
                                        std::span<const DeviceFeature> more) {
    vk::PhysicalDeviceFeatures2 head{.features = features};
    FeatureChain chain{head};
    for (const DeviceFeature& feature : more) {
        chain[feature] = VK_TRUE;
    }
    return head.features;
}

} // namespace

// [begin start-up]
Gpu::Gpu(const Options& options, Findings& findings, Window* window, const GpuExtras& extras)
    : instance{createValidatedInstance(requestFor(options, window, extras), validationFor(options, extras),
                                       findings)} {
    if (window != nullptr) {
        surface = window->createSurface(instance.handle);
    }

    const GpuNeeds needs = courseNeeds(/*present=*/window != nullptr);
    const std::vector<vk::raii::PhysicalDevice> candidates = listGpus(instance.handle);
    const std::vector<GpuInfo> infos = describeGpus(candidates, *surface, needs);
    const std::size_t chosen = options.gpu.empty() ? chooseGpuWith(extras.required, candidates, infos, needs)
                                                   : chooseGpu(infos, needs, options.gpu);
    physicalDevice = candidates[chosen];
    info = infos[chosen];
    requireSizeWithinLimits(info, options.size);

    enabledExtensions = chooseDeviceExtensions(info, needs);
    for (const FeatureSet& set : chooseSets(physicalDevice, info, extras)) {
        addExtensions(enabledExtensions, set);
        enabledExtras.insert(enabledExtras.end(), set.features.begin(), set.features.end());
    }
    enabledFeatures = withFeatures(chooseOptionalFeatures(info.features), enabledExtras);
    enabledSubset = querySubset(physicalDevice, info);

    // [begin queues]
    families = planQueues(info.queueFamilies);
    const std::map<std::uint32_t, float> priorities = choosePriorities(families);
    std::vector<vk::DeviceQueueCreateInfo> queues = describeQueues(priorities);
    if (extras.queues) { // Only chapter 29 needs this.
        queues = extras.queues(info, families, queues);
    }
    device = createDevice(physicalDevice, families, enabledExtensions, enabledFeatures, enabledSubset,
                          {.features = enabledExtras, .queues = queues});

    // Queues are made with the device. This only fetches them: queue 0 of each family.
    graphicsQueue = device.getQueue(families.graphics, 0);
    presentQueue = device.getQueue(families.present, 0);
    computeQueue = device.getQueue(families.compute, 0);
    transferQueue = device.getQueue(families.transfer, 0);
    // [end queues]

    if (window != nullptr) {
        window->show();
    }
}
// [end start-up]

bool Gpu::has(const FeatureSet& set) const {
    const auto isListed = [&](const char* extension) { return listsName(enabledExtensions, extension); };
    const auto isOn = [&](const DeviceFeature& feature) {
        return std::ranges::count(enabledExtras, feature) > 0;
    };
    return std::ranges::all_of(set.extensions, isListed) && std::ranges::all_of(set.features, isOn);
}

} // namespace steps
