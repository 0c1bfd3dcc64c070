#include "06_swapchain/swapchain.hpp"

namespace steps {
namespace {

// [begin try-create]
/// Returns nothing if the window was resized after we queried the surface, so that the plan is stale.
std::optional<Swapchain> tryCreateSwapchain(const Gpu& gpu, const SwapchainPlan& plan, vk::SwapchainKHR old) {
    try {
        return createSwapchain(gpu, plan, old);
    } catch (const vk::OutOfDateKHRError&) {
        return std::nullopt;
    } catch (const vk::InitializationFailedError&) {
        // Drivers report such a resize with different errors, so we query the size again to recognize it.
        if (chooseExtent(querySurface(gpu).capabilities, plan.extent) != plan.extent) {
            return std::nullopt;
        }
        throw;
    }
}
// [end try-create]

} // namespace

// [begin query]
SurfaceSupport querySurface(const Gpu& gpu) {
    return {
        .capabilities = gpu.physicalDevice.getSurfaceCapabilitiesKHR(*gpu.surface),
        .formats = gpu.physicalDevice.getSurfaceFormatsKHR(*gpu.surface),
        .presentModes = gpu.physicalDevice.getSurfacePresentModesKHR(*gpu.surface),
    };
}
// [end query]

Swapchain createSwapchain(const Gpu& gpu, const SwapchainPlan& plan, vk::SwapchainKHR old) {
    // [begin create]
    Swapchain swapchain{.plan = plan};
    swapchain.handle = gpu.device.createSwapchainKHR({
        .surface = *gpu.surface,
        .minImageCount = plan.minImageCount,
        .imageFormat = plan.format.format,
        .imageColorSpace = plan.format.colorSpace,
        .imageExtent = plan.extent,
        .imageArrayLayers = 1,
        .imageUsage = plan.usage,
        .imageSharingMode =
            plan.sharingFamilies.empty() ? vk::SharingMode::eExclusive : vk::SharingMode::eConcurrent,
        .queueFamilyIndexCount = static_cast<std::uint32_t>(plan.sharingFamilies.size()),
        .pQueueFamilyIndices = plan.sharingFamilies.data(),
        .preTransform = plan.transform,
        .compositeAlpha = plan.compositeAlpha,
        .presentMode = plan.presentMode,
        .clipped = VK_TRUE,
        .oldSwapchain = old,
    });
    // [end create]

    // [begin views]
    // There may be more images than we asked for.
    for (const vk::Image image : swapchain.handle.getImages()) {
        swapchain.images.push_back(image);
        swapchain.views.push_back(gpu.device.createImageView({
            .image = image,
            .viewType = vk::ImageViewType::e2D,
            .format = plan.format.format,
            .subresourceRange = wholeColorImage,
        }));
    }
    // [end views]
    return swapchain;
}

// [begin wait]
std::optional<Swapchain> waitForSwapchain(const Gpu& gpu, Window& window, const SwapchainRequest& request,
                                          std::optional<Swapchain> old) {
    while (window.isOpen()) {
        const vk::Extent2D pixels = window.pixelSize();
        const SurfaceSupport support = querySurface(gpu);
        SwapchainPlan plan = planSwapchain(support, pixels, gpu.families, request);
        if (request.amend) {
            request.amend(plan, support);
        }
        if (hasArea(pixels) && hasArea(plan.extent)) {
            std::optional<Swapchain> swapchain =
                tryCreateSwapchain(gpu, plan, old ? *old->handle : vk::SwapchainKHR{});
            // The old swapchain is retired now, even if the creation failed, so it must not be passed again.
            old.reset();
            if (swapchain) {
                swapchain->windowPixels = pixels;
                return swapchain;
            }
        }
        window.waitForEvents();
    }
    return std::nullopt;
}
// [end wait]

} // namespace steps
