// Two ways to make a resource with its memory, behind one face, so that one program can compare them.
#pragma once

#include "33_allocators/ranges.hpp"

#include <functional>
#include <memory>

namespace steps {

struct Stored {
    /// Keeps the resource and its memory alive. Let go of it before the Store.
    std::shared_ptr<const void> owner;
    /// One of these two is null.
    vk::Buffer buffer;
    vk::Image image;
    vk::DeviceMemory block;
    vk::DeviceSize blockSize = 0;
    ByteRange range;
};

/// Both put the resource in the GPU's own memory.
struct Store {
    std::function<Stored(const vk::BufferCreateInfo&)> createBuffer;
    std::function<Stored(const vk::ImageCreateInfo&)> createImage;
};

/// On this chapter's Allocator.
Store makeOwnStore(const Gpu& gpu, vk::DeviceSize blockSize);

/// On the Vulkan Memory Allocator. It throws Unsupported in a build without that.
Store makeVmaStore(const Gpu& gpu, vk::DeviceSize blockSize);

} // namespace steps
