#include "05_device/gpu.hpp"

namespace steps {
namespace {

InstanceRequest requestFor(const Options& options, const Window* window, const GpuExtras& extras) {
    InstanceRequest request{.applicationName = options.programName};
    if (window != nullptr) {
        request.extensions = window->requiredExtensions();
    }
    request.extensions.insert(request.extensions.end(), extras.instanceExtensions.begin(),
                              extras.instanceExtensions.end());
    return request;
}

ValidationSettings validationFor(const Options& options, const GpuExtras& extras) {
    // Not a mistake, but a remark on speed: chapter 06 leaves it to a sideways display to turn our pictures.
    // The second id is that of layer 1.3.239.
    MessageFilter filter{
        .ignoredIds = {"WARNING-Swapchain-PreTransform", "UNASSIGNED-CoreValidation-SwapchainPreTransform"}};
    filter.ignoredIds.insert(filter.ignoredIds.end(), extras.ignoredIds.begin(), extras.ignoredIds.end());
    return {.mode = options.validation, .shaderPrintf = extras.shaderPrintf, .filter = filter};
}

DeviceAmendment amendmentFor(Gpu& gpu, const GpuExtras& extras) {
    return [&](const DeviceRequest& request) {
        if (extras.amend) {
            extras.amend(gpu, request);
            request.info.setPEnabledExtensionNames(gpu.enabledExtensions);
            request.info.setPEnabledFeatures(&gpu.enabledFeatures);
        }
    };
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
    const std::size_t chosen = chooseGpu(infos, needs, options.gpu);
    physicalDevice = candidates[chosen];
    info = infos[chosen];
    requireSizeWithinLimits(info, options.size);

    // [begin queues]
    families = planQueues(info.queueFamilies);
    enabledFeatures = chooseOptionalFeatures(info.features);
    enabledExtensions = chooseDeviceExtensions(info, needs);
    enabledSubset = querySubset(physicalDevice, info);
    device = createDevice(physicalDevice, families, enabledExtensions, enabledFeatures, enabledSubset,
                          amendmentFor(*this, extras));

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

} // namespace steps
