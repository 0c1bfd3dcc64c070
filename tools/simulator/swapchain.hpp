#pragma once

#include "layer.hpp"

namespace steps::simulator {

/// The presentation engine of a headless surface. It shows each image for no time at all, and hands images
/// back in the order that they were presented.
class HeadlessSwapchain {
public:
    explicit HeadlessSwapchain(const Device& device) : device_{device} {}
    ~HeadlessSwapchain();
    HeadlessSwapchain(const HeadlessSwapchain&) = delete;
    HeadlessSwapchain& operator=(const HeadlessSwapchain&) = delete;

    VkResult createImages(const VkSwapchainCreateInfoKHR& info);
    [[nodiscard]] VkSurfaceKHR surface() const { return surface_; }
    [[nodiscard]] std::vector<VkImage> images() const;

    VkResult acquire(std::uint64_t timeout, VkSemaphore semaphore, VkFence fence, std::uint32_t* index);
    /// The image is free again once the queue has finished what it has been given so far.
    VkResult present(VkQueue queue, std::uint32_t index);
    /// Takes back an image that was acquired, without presenting it.
    void release(std::uint32_t index);
    /// Once a newer swapchain has replaced this one, it gives out no more images.
    void retire() { retired_ = true; }

private:
    struct Image {
        VkImage handle{};
        VkDeviceMemory memory{};
        /// Signaled while no present of this image is pending.
        VkFence presented{};
        bool acquired = false;
    };

    const Device& device_;
    VkSurfaceKHR surface_{};
    std::vector<Image> images_;
    /// The images that the program does not hold, the next to be acquired first.
    std::vector<std::uint32_t> free_;
    bool retired_ = false;
};

} // namespace steps::simulator
