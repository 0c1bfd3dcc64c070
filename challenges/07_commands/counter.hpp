#pragma once

#include "06_swapchain/swapchain.hpp"

#include <vector>

namespace steps {

/// They are numbered clockwise from the top, and the last is the one in the middle.
constexpr std::uint32_t segmentCount = 7;

bool isLit(std::uint32_t digit, std::uint32_t segment);

/// Gets an image that has been acquired ready, and clears it.
void recordBackground(const vk::raii::CommandBuffer& commands, const Swapchain& swapchain,
                      std::uint32_t imageIndex);
void recordSegment(const vk::raii::CommandBuffer& commands, const Swapchain& swapchain,
                   std::uint32_t imageIndex, std::uint32_t segment);
/// Gets the image ready to be presented.
void recordFinish(const vk::raii::CommandBuffer& commands, const Swapchain& swapchain,
                  std::uint32_t imageIndex);

/// Shows any digit with commands that were recorded ahead of time.
class Counter {
public:
    explicit Counter(const Gpu& gpu);

    /// Call it with each new swapchain, while the GPU is idle.
    void record(const Swapchain& swapchain);
    /// The image has been acquired and waited for. It is ready to be presented when this returns.
    void show(std::uint32_t imageIndex, std::uint32_t digit) const;

private:
    const Gpu& gpu_;
    /// For the graphics queue, with no flags.
    vk::raii::CommandPool pool_;
    /// As many as you need, in any order.
    std::vector<vk::raii::CommandBuffer> buffers_;
};

} // namespace steps
