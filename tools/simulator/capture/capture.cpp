// VKSTEPS_CAPTURE: saves each window's last presented frame, and a headless surface's alike.
#include "capture/capture.hpp"

#include "capture/frame_copier.hpp"
#include "capture/windows.hpp"
#include "common/simulator_report.hpp"
#include "display/surface.hpp"
#include "helpers.hpp"
#include "settings.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <set>

namespace steps::simulator {
namespace {

using Copiers = Registry<FrameCopier>;

struct LatestFrames {
    std::mutex mutex;
    /// By window. Each holds its last presented frame, until that has been saved.
    std::map<std::size_t, const FrameCopier*> copiers;
    std::set<std::size_t> frozen;
    /// How many earlier frames each has had saved.
    std::map<std::size_t, std::uint64_t> saved;
};

LatestFrames& latest() {
    static LatestFrames& frames = *new LatestFrames;
    return frames;
}

const Dispatch& belowCapture(const void* handle) {
    return stackOf(handle).below(Stage::capture);
}

void saveFrame(const FrameCopier& copier, const std::filesystem::path& file = settings().captureFile) {
    try {
        writePng(captureFileOf(file, copier.window()), copier.picture());
    } catch (const std::exception& error) {
        complain(std::string{"VKSTEPS_CAPTURE: "} + error.what());
    }
}

/// For VKSTEPS_CAPTURE_ALL: the frames before frame.png are frame-1.png, frame-2.png and so on.
void saveEarlierFrame(std::size_t window) {
    const std::lock_guard lock{latest().mutex};
    if (const auto earlier = latest().copiers.extract(window)) {
        std::filesystem::path file = settings().captureFile;
        file.replace_extension().concat(fmt::format("-{}.png", ++latest().saved[window]));
        saveFrame(*earlier.mapped(), file);
    }
}

/// An old swapchain may outlive the first frames of its successor, and must not overwrite them.
void saveIfLatest(const FrameCopier* copier) {
    const std::lock_guard lock{latest().mutex};
    if (std::erase_if(latest().copiers, [&](const auto& entry) { return entry.second == copier; }) > 0) {
        saveFrame(*copier);
    }
}

bool isFrozen(std::size_t window) {
    const std::lock_guard lock{latest().mutex};
    return latest().frozen.contains(window);
}

/// Nothing where such frames cannot be captured. Asking the stages below would count as the program's
/// question.
std::optional<FrameFormat> formatToCapture(const Device& device, const VkSwapchainCreateInfoKHR& info) {
    FrameFormat format{.format = info.imageFormat,
                       .colorSpace = info.imageColorSpace,
                       .extent = info.imageExtent,
                       .transform = info.preTransform};
    VkSurfaceCapabilitiesKHR capabilities{.supportedUsageFlags = VK_IMAGE_USAGE_TRANSFER_SRC_BIT};
    if (Surface* surface = findSurface(*device.instance, info.surface)) {
        const VkExtent2D size = surface->size(device.gpu);
        format.window = display().scales && size.width != undecided ? size : VkExtent2D{};
    } else if (device.instance->calls.own().vkGetPhysicalDeviceSurfaceCapabilitiesKHR(
                   device.gpu, info.surface, &capabilities) != VK_SUCCESS) {
        return std::nullopt; // The creation is about to fail too, and the program will hear why.
    }
    if ((capabilities.supportedUsageFlags & VK_IMAGE_USAGE_TRANSFER_SRC_BIT) == 0) {
        complain("cannot capture frames: this window's images cannot be copied. Run headless instead.");
        return std::nullopt;
    }
    if (pixelSizeOf(info.imageFormat) == 0) {
        complain(
            "cannot capture frames in this swapchain's format. Choose one with 8, 10 or 16 bits a channel.");
        return std::nullopt;
    }
    return format;
}

VKAPI_ATTR VkResult VKAPI_CALL createWithCopier(VkDevice handle, const VkSwapchainCreateInfoKHR* info,
                                                const VkAllocationCallbacks* allocator,
                                                VkSwapchainKHR* swapchain) {
    const Device& device = deviceOf(handle);
    const std::optional<FrameFormat> format = formatToCapture(device, *info);
    if (!format) {
        return belowCapture(handle).vkCreateSwapchainKHR(handle, info, allocator, swapchain);
    }
    VkSwapchainCreateInfoKHR readable = *info;
    readable.imageUsage |= VK_IMAGE_USAGE_TRANSFER_SRC_BIT;
    const VkResult result =
        belowCapture(handle).vkCreateSwapchainKHR(handle, &readable, allocator, swapchain);
    if (result != VK_SUCCESS) {
        return result;
    }
    try {
        auto copier = std::make_unique<FrameCopier>(device, *swapchain, *format,
                                                    windowOf(*device.instance, info->surface));
        copier->createResources();
        Copiers::get().add(&device, bitsOf(*swapchain), std::move(copier));
    } catch (const Failure&) {
        complain("cannot capture frames: there is no memory to copy them to. Try a smaller size.");
    }
    return result;
}

VKAPI_ATTR VkResult VKAPI_CALL copyAndPresent(VkQueue queue, const VkPresentInfoKHR* info) {
    VkPresentInfoKHR afterCopies = *info;
    VkSemaphore copied{};
    std::vector<FrameCopier*> copiers;
    for (std::uint32_t index = 0; index < info->swapchainCount; ++index) {
        FrameCopier* copier = Copiers::get().find(&deviceOf(queue), bitsOf(info->pSwapchains[index]));
        if (copier == nullptr || isFrozen(copier->window())) {
            continue;
        }
        if (settings().capturesAll) {
            saveEarlierFrame(copier->window());
        }
        // Each copy waits for the one before, and the present for the last.
        try {
            copied = copier->copy(queue, {afterCopies.pWaitSemaphores, afterCopies.waitSemaphoreCount},
                                  info->pImageIndices[index]);
        } catch (const Failure& failure) {
            const char* name = nameOf(failure.result);
            complain(std::string{"cannot capture this frame: "} +
                     (name != nullptr ? name : "the driver failed"));
            return failure.result;
        }
        afterCopies.waitSemaphoreCount = 1;
        afterCopies.pWaitSemaphores = &copied;
        copiers.push_back(copier);
    }
    const VkResult result = belowCapture(queue).vkQueuePresentKHR(queue, &afterCopies);
    if (result >= 0) {
        // Handlers run last to first, so one that is registered this late runs while the driver still works.
        [[maybe_unused]] static const int registered = std::atexit(saveCapture);
        const std::lock_guard lock{latest().mutex};
        for (FrameCopier* copier : copiers) {
            copier->keep();
            latest().copiers[copier->window()] = copier;
        }
    }
    return result;
}

VKAPI_ATTR void VKAPI_CALL saveAndDestroySwapchain(VkDevice device, VkSwapchainKHR swapchain,
                                                   const VkAllocationCallbacks* allocator) {
    // The copier goes last, since a present may be waiting on its semaphore for as long as the swapchain
    // lives.
    const std::unique_ptr<FrameCopier> copier = Copiers::get().take(&deviceOf(device), bitsOf(swapchain));
    if (copier) {
        copier->waitForCopies();
        saveIfLatest(copier.get());
    }
    belowCapture(device).vkDestroySwapchainKHR(device, swapchain, allocator);
}

VKAPI_ATTR void VKAPI_CALL saveAndDestroyDevice(VkDevice device, const VkAllocationCallbacks* allocator) {
    while (const std::unique_ptr<FrameCopier> copier = Copiers::get().takeAny(&deviceOf(device))) {
        deviceOf(device).calls.own().vkDeviceWaitIdle(device);
        saveIfLatest(copier.get());
    }
    belowCapture(device).vkDestroyDevice(device, allocator);
}

} // namespace

void saveCapture() {
    const std::lock_guard lock{latest().mutex};
    for (const auto& [window, copier] : latest().copiers) {
        saveFrame(*copier);
    }
    latest().copiers.clear();
}

void freezeCapture(std::size_t window) {
    const std::lock_guard lock{latest().mutex};
    latest().frozen.insert(window);
}

bool captureIsHeld() {
    const std::lock_guard lock{latest().mutex};
    return std::ranges::any_of(latest().copiers, [](const auto& entry) { return entry.second->isHeld(); });
}

Hooks captureHooks() {
    if (settings().captureFile.empty()) {
        return {};
    }
    return {
        STEPS_HOOK(vkCreateSwapchainKHR, createWithCopier),
        STEPS_HOOK(vkQueuePresentKHR, copyAndPresent),
        STEPS_HOOK(vkDestroySwapchainKHR, saveAndDestroySwapchain),
        STEPS_HOOK(vkDestroyDevice, saveAndDestroyDevice),
    };
}

} // namespace steps::simulator
