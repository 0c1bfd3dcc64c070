// A fence and two barriers, borrowed from chapter 08, which explains them.
#pragma once

#include "common/vulkan.hpp"

namespace steps {

/// Lets the CPU wait for one piece of work: pass handle() with the work, then call wait().
class BorrowedFence {
public:
    explicit BorrowedFence(const vk::raii::Device& device);

    [[nodiscard]] vk::Fence handle() const { return *fence_; }
    void wait() const;

private:
    const vk::raii::Device& device_;
    vk::raii::Fence fence_;
};

/// Gets a swapchain image ready to be cleared.
void prepareToClear(const vk::raii::CommandBuffer& commands, vk::Image image);

/// Gets a swapchain image that was cleared ready to be presented.
void prepareToPresent(const vk::raii::CommandBuffer& commands, vk::Image image);

} // namespace steps
