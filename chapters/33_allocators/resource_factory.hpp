// Two ways to create a resource with its memory, behind one interface, so that one program can compare them.
#pragma once

#include "33_allocators/ranges.hpp"

#include <functional>
#include <memory>

namespace steps {

struct AllocatedResource {
    /// Keeps the resource and its memory alive. Release it before its ResourceFactory is destroyed.
    std::shared_ptr<const void> owner;
    /// One of these two is null.
    vk::Buffer buffer;
    vk::Image image;
    vk::DeviceMemory block;
    vk::DeviceSize blockSize = 0;
    ByteRange range;
};

/// Both functions put the resource in device-local memory.
struct ResourceFactory {
    std::function<AllocatedResource(const vk::BufferCreateInfo&)> createBuffer;
    std::function<AllocatedResource(const vk::ImageCreateInfo&)> createImage;
};

/// A factory that uses this chapter's Allocator.
ResourceFactory makeOwnFactory(const Gpu& gpu, vk::DeviceSize blockSize);

/// A factory that uses the Vulkan Memory Allocator (VMA). It throws Unsupported in a build without VMA.
ResourceFactory makeVmaFactory(const Gpu& gpu, vk::DeviceSize blockSize);

} // namespace steps
