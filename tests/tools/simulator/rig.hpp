// A small Vulkan program for testing the layers. It uses the C API, where every result is in plain view, and
// no chapter, so that a learner's edits cannot break it.
#pragma once

#include <vulkan/vulkan.h>

#include <cstdint>
#include <functional>
#include <set>
#include <string>
#include <vector>

namespace steps::test {

/// Throws unless the result is VK_SUCCESS.
void must(VkResult result);

struct Chain {
    VkSwapchainKHR handle{};
    std::vector<VkImage> images;
};

/// More for a rig's device. An extension that the GPU lacks is left out, and the features with it.
struct Extras {
    const char* extension = nullptr;
    void* features = nullptr;
    const char* instanceExtension = nullptr;
    std::uint32_t apiVersion = VK_API_VERSION_1_3;
    /// Turns on features of the older versions.
    std::function<void(VkPhysicalDeviceFeatures&, VkPhysicalDeviceVulkan12Features&)> enable;
};

/// An instance, a headless surface and a device. It destroys whatever is made through it.
class Rig {
public:
    /// With `everything`, it finds portability drivers, knows the color spaces, takes the last GPU, and has
    /// every queue.
    explicit Rig(bool everything = false, const Extras& extras = {});
    ~Rig();
    Rig(const Rig&) = delete;
    Rig& operator=(const Rig&) = delete;

    VkInstance instance{};
    VkSurfaceKHR surface{};
    VkPhysicalDevice gpu{};
    VkDevice device{};
    VkQueue queue{};

    /// Runs before the device is destroyed, last one first.
    void atEnd(std::function<void()> cleanUp) { cleanUps_.push_back(std::move(cleanUp)); }

    VkSemaphore semaphore();
    VkFence fence();
    VkBuffer buffer(VkDeviceSize size);
    VkDeviceMemory memory(const VkMemoryRequirements& requirements);
    VkCommandBuffer record(const std::function<void(VkCommandBuffer)>& commands, std::uint32_t family = 0);
    VkCommandBuffer recordSecondary(const std::function<void(VkCommandBuffer)>& commands,
                                    const void* inherited = nullptr);
    [[nodiscard]] VkQueue queueOf(std::uint32_t family, std::uint32_t index = 0) const;
    /// Records, submits and waits.
    void run(const std::function<void(VkCommandBuffer)>& commands, std::uint32_t family = 0);
    void submit(VkCommandBuffer commands, VkSemaphore wait = {}, VkSemaphore signal = {}) const;

    /// Three images of 8x4.
    [[nodiscard]] VkSwapchainCreateInfoKHR chainInfo(VkFormat format = VK_FORMAT_B8G8R8A8_UNORM) const;
    Chain chain(const VkSwapchainCreateInfoKHR& info);
    Chain chain() { return chain(chainInfo()); }
    void destroy(const Chain& chain);
    /// Without waiting for the device.
    void destroyAtOnce(const Chain& chain);

    /// Clears an acquired image and presents it. Returns the present's result, which pResults must agree
    /// with.
    VkResult present(const Chain& chain, std::uint32_t index, VkSemaphore acquired, VkClearColorValue color);

    struct Frame {
        VkResult acquired = VK_ERROR_UNKNOWN;
        /// Stays unknown where the acquire failed.
        VkResult presented = VK_ERROR_UNKNOWN;
        std::uint32_t index = 0;
    };
    Frame draw(const Chain& chain, VkClearColorValue color = {});

private:
    void createDevice(bool everything, const Extras& extras);

    std::vector<VkCommandPool> pools_;
    std::vector<VkSwapchainKHR> swapchains_;
    std::vector<std::function<void()>> cleanUps_;
};

constexpr VkImageSubresourceRange wholeImage{VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};

/// Orders everything: these tests are about what the layers do, not about narrow barriers.
void transition(VkCommandBuffer commands, VkImage image, VkImageLayout from, VkImageLayout to);
void fullBarrier(VkCommandBuffer commands);
/// Lets the CPU read all that has been written.
void hostBarrier(VkCommandBuffer commands);
std::set<std::string> extensionsOf(VkPhysicalDevice gpu);

} // namespace steps::test
