#pragma once

#include "10_buffers/memory.hpp"

namespace steps {

/// The first and the last pass of a frame that use an image.
struct Lifetime {
    std::uint32_t first = 0;
    std::uint32_t last = 0;
};

struct TransientNeeds {
    vk::MemoryRequirements requirements;
    Lifetime lifetime;
};

struct MemoryPlan {
    /// The size and the memoryTypeBits of the one allocation. Its alignment is not used.
    vk::MemoryRequirements whole;
    /// One for each image, in the order that they were given.
    std::vector<vk::DeviceSize> offsets;
};

/// An image that holds nothing from one frame to the next.
struct TransientImage {
    vk::raii::Image handle;
    Lifetime lifetime;
};

/// For one image or more. It throws Unsupported where no memory type suits them all.
MemoryPlan planMemory(std::span<const TransientNeeds> images);

/// Binds the images, which have no memory yet, to one new allocation.
Memory bindAliased(const Gpu& gpu, std::span<const TransientImage> images);

} // namespace steps
