#pragma once

#include "05_device/gpu.hpp"

#include <cstddef>
#include <optional>
#include <span>

namespace steps {

// [begin needs]
struct MemoryNeeds {
    vk::MemoryPropertyFlags required;
    vk::MemoryPropertyFlags preferred;
};

constexpr MemoryNeeds gpuOnly{.preferred = vk::MemoryPropertyFlagBits::eDeviceLocal};
constexpr MemoryNeeds cpuWrites{.required = vk::MemoryPropertyFlagBits::eHostVisible};
/// Memory that is not cached is very slow for the CPU to read.
constexpr MemoryNeeds cpuReads{
    .required = vk::MemoryPropertyFlagBits::eHostVisible,
    .preferred = vk::MemoryPropertyFlagBits::eHostCached,
};
// [end needs]

struct ByteRange {
    vk::DeviceSize offset = 0;
    vk::DeviceSize size = 0;
};

/// Bit N of `allowedTypes` says whether the resource can live in memory type N.
std::optional<std::uint32_t> findMemoryType(const vk::PhysicalDeviceMemoryProperties& memory,
                                            std::uint32_t allowedTypes, MemoryNeeds needs);

/// The first multiple of `alignment` that is not below `value`.
vk::DeviceSize alignUp(vk::DeviceSize value, vk::DeviceSize alignment);

/// The smallest range that contains `range` and is aligned as a flush or an invalidate requires.
ByteRange roundToAtoms(ByteRange range, vk::DeviceSize atomSize, vk::DeviceSize allocationSize);

// [begin class]
/// One allocation, for one resource. Where the CPU needs to reach it, it stays mapped for all its life.
class Memory {
public:
    /// `next` is the allocation's pNext chain, which is empty until chapter 33.
    Memory(const Gpu& gpu, const vk::MemoryRequirements& requirements, MemoryNeeds needs,
           const void* next = nullptr);

    [[nodiscard]] vk::DeviceMemory handle() const { return *handle_; }
    [[nodiscard]] std::uint32_t typeIndex() const { return typeIndex_; }
    /// The mapped bytes. The span is empty unless eHostVisible was required.
    [[nodiscard]] std::span<std::byte> mapped() const { return mapped_; }

    /// Call it after the CPU has written, and before submitting the commands that read.
    void flush(ByteRange range) const;
    /// Call it after the GPU's writes have been waited for, and before the CPU reads.
    void invalidate(ByteRange range) const;

    /// Copies the bytes into the mapped memory, and flushes them.
    void write(std::span<const std::byte> bytes, vk::DeviceSize offset = 0) const;
    /// Invalidates the range, and copies its bytes out of the mapped memory.
    void read(std::span<std::byte> bytes, vk::DeviceSize offset = 0) const;

private:
    [[nodiscard]] vk::MappedMemoryRange wholeAtoms(ByteRange range) const;
    [[nodiscard]] std::span<std::byte> mappedPart(ByteRange range) const;

    const Gpu* gpu_;
    vk::raii::DeviceMemory handle_{nullptr};
    std::uint32_t typeIndex_ = 0;
    bool coherent_ = false;
    std::span<std::byte> mapped_;
};
// [end class]

} // namespace steps
