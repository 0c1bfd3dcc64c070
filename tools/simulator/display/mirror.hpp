#pragma once

#include "layer.hpp"

namespace steps::simulator {

/// Copies the frames of a simulated swapchain into the real window, for a person to look at. It talks to the
/// driver alone, waits for each frame, and gives up in silence: nothing that is judged depends on it.
class Mirror {
public:
    Mirror(const Device& device, const VkSwapchainCreateInfoKHR& info);
    ~Mirror();
    Mirror(const Mirror&) = delete;
    Mirror& operator=(const Mirror&) = delete;

    /// On the driver's own queue, once the present's waits have gone to it.
    void show(VkQueue queue, VkImage image);
    /// For a window that has gone, on which the driver could crash.
    void abandon() { swapchain_ = VK_NULL_HANDLE; }

private:
    void createSwapchain();
    void record(VkImage from, VkImage to);

    const Device& device_;
    const Dispatch& vk_;
    VkSurfaceKHR surface_;
    VkFormat format_;
    VkExtent2D extent_;
    VkExtent2D shownExtent_{};
    VkSwapchainKHR swapchain_{};
    VkCommandPool pool_{};
    VkCommandBuffer commands_{};
    VkFence acquired_{};
};

} // namespace steps::simulator
