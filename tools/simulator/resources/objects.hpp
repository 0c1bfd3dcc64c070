// What the program said when it created each object, for the stages that have to know it later.
#pragma once

#include "layer.hpp"
#include "registry.hpp"

namespace steps::simulator {

struct Binding {
    VkDeviceMemory memory{};
    VkDeviceSize offset = 0;
    VkDeviceSize size = VK_WHOLE_SIZE;
};

struct BufferObject {
    VkDeviceSize size = 0;
    bool exclusive = true;
    bool shadersMayWrite = false;
    Binding binding;
};

struct ImageObject {
    /// Its pointers are not kept.
    VkImageCreateInfo info{};
    Binding binding;

    /// With real counts in place of "the remaining ones".
    [[nodiscard]] VkImageSubresourceRange resolve(VkImageSubresourceRange range) const;
    [[nodiscard]] VkExtent3D extentOf(std::uint32_t level) const;
};

struct ViewObject {
    VkImage image{};
    VkImageSubresourceRange range{};
};

struct CommandsObject {
    VkCommandPool pool{};
    std::uint32_t family = 0;
    bool isSecondary = false;
};

/// Nothing where the handle is null or unknown.
template <typename Object, typename Handle>
std::optional<Object> objectOf(const void* dispatchable, Handle handle) {
    return Registry<Object>::get().copyOf(&deviceOf(dispatchable), bitsOf(handle));
}

VkImage swapchainImage(const Device& device, VkSwapchainKHR swapchain, std::uint32_t index);
VkImageAspectFlags aspectsOf(VkFormat format);
bool isCopiedByHost(const VkImageCreateInfo& image);

} // namespace steps::simulator
