#pragma once

#include "display/mirror.hpp"
#include "display/refresh_clock.hpp"
#include "layer.hpp"

#include <random>

namespace steps::simulator {

/// Of the images that such a swapchain has.
VkImageCreateInfo imageInfoOf(const VkSwapchainCreateInfoKHR& info);

/// They belong to Stage::swapchain.
Hooks ownHandleHooks();

/// The simulated presentation engine. It shows each image for no time at all, and hands images back in the
/// order that they were presented, unless the profile has it hold them. A refresh clock only looks on.
class Swapchain {
public:
    /// It holds the last `held` presented images, where the profile holds any.
    Swapchain(const Device& device, VkSurfaceKHR surface, std::uint32_t held);
    ~Swapchain();
    Swapchain(const Swapchain&) = delete;
    Swapchain& operator=(const Swapchain&) = delete;

    VkResult createImages(const VkSwapchainCreateInfoKHR& info, bool mirrored);
    [[nodiscard]] VkSurfaceKHR surface() const { return surface_; }
    [[nodiscard]] std::vector<VkImage> images() const;
    [[nodiscard]] VkDeviceMemory memoryOf(std::uint32_t index) const { return images_.at(index).memory; }

    VkResult acquire(std::uint64_t timeout, VkSemaphore semaphore, VkFence fence, std::uint32_t* index);
    /// The image is free again once the queue has finished what it has been given so far.
    VkResult present(VkQueue queue, std::uint32_t index);
    /// Takes back an image that was acquired, without presenting it.
    void release(std::uint32_t index);
    /// Once a newer swapchain has replaced this one, it gives out no more images, and leaves the window.
    void retire(bool windowExists);

    /// Success, suboptimal or out of date. It never gets better.
    VkResult fit = VK_SUCCESS;
    /// What the surface's size was when `fit` was last judged.
    VkExtent2D surfaceSize{};
    int callsOutOfDate = 0;
    bool retired = false;

private:
    struct Image {
        VkImage handle{};
        VkDeviceMemory memory{};
        /// The end of a present signals one of these: the semaphore under late work, where the CPU must not
        /// wait.
        VkFence presented{};
        VkSemaphore presentedLate{};
        bool pending = false;
        bool acquired = false;
    };

    /// A place in `free_`, or nothing.
    std::optional<std::size_t> chooseImage();
    void waitForPresents();

    const Device& device_;
    VkSurfaceKHR surface_;
    std::uint32_t held_;
    std::mt19937_64 random_;
    std::vector<Image> images_;
    /// The images that the program does not hold, the one that was presented longest ago first.
    std::vector<std::uint32_t> free_;
    std::size_t neverAcquired_ = 0;
    bool askedInVain_ = false;
    std::unique_ptr<Mirror> mirror_;
    std::optional<RefreshClock> refreshClock_;
};

} // namespace steps::simulator
