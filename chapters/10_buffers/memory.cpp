#include "10_buffers/memory.hpp"

#include "common/error.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace steps {

// [begin find-type]
std::optional<std::uint32_t> findMemoryType(const vk::PhysicalDeviceMemoryProperties& memory,
                                            std::uint32_t allowedTypes, MemoryNeeds needs) {
    for (const vk::MemoryPropertyFlags wanted : {needs.required | needs.preferred, needs.required}) {
        // Drivers list plainer and faster types first, so the first match is the one to take.
        for (std::uint32_t index = 0; index < memory.memoryTypeCount; ++index) {
            const bool allowed = (allowedTypes & (1u << index)) != 0;
            if (allowed && (memory.memoryTypes[index].propertyFlags & wanted) == wanted) {
                return index;
            }
        }
    }
    return std::nullopt;
}
// [end find-type]

// [begin atoms]
vk::DeviceSize alignUp(vk::DeviceSize value, vk::DeviceSize alignment) {
    return (value + alignment - 1) / alignment * alignment;
}

ByteRange roundToAtoms(ByteRange range, vk::DeviceSize atomSize, vk::DeviceSize allocationSize) {
    const vk::DeviceSize begin = range.offset / atomSize * atomSize;
    // A range has to end on a multiple of the atom size, or at the end of the allocation.
    const vk::DeviceSize end = std::min(alignUp(range.offset + range.size, atomSize), allocationSize);
    return {.offset = begin, .size = end - begin};
}
// [end atoms]

// [begin allocate]
Memory::Memory(const Gpu& gpu, const vk::MemoryRequirements& requirements, MemoryNeeds needs,
               const void* next)
    : gpu_{&gpu} {
    const vk::PhysicalDeviceMemoryProperties memory = gpu.physicalDevice.getMemoryProperties();
    const std::optional<std::uint32_t> type = findMemoryType(memory, requirements.memoryTypeBits, needs);
    if (!type) {
        throw Unsupported{
            fmt::format("this GPU has no {} memory for such a resource. Try another with --gpu.",
                        vk::to_string(needs.required))};
    }
    const vk::MemoryType& chosen = memory.memoryTypes[*type];
    if (requirements.size > memory.memoryHeaps[chosen.heapIndex].size) {
        throw Error{fmt::format("{} bytes do not fit in this GPU's memory. Try a smaller --size.",
                                requirements.size)};
    }
    typeIndex_ = *type;
    coherent_ = static_cast<bool>(chosen.propertyFlags & vk::MemoryPropertyFlagBits::eHostCoherent);
    handle_ = gpu.device.allocateMemory(
        {.pNext = next, .allocationSize = requirements.size, .memoryTypeIndex = typeIndex_});

    if (needs.required & vk::MemoryPropertyFlagBits::eHostVisible) {
        // Freeing the memory unmaps it.
        auto* bytes = static_cast<std::byte*>(handle_.mapMemory(0, VK_WHOLE_SIZE));
        mapped_ = {bytes, static_cast<std::size_t>(requirements.size)};
    }
}
// [end allocate]

// [begin flush]
vk::MappedMemoryRange Memory::wholeAtoms(ByteRange range) const {
    const ByteRange rounded = roundToAtoms(range, gpu_->info.limits.nonCoherentAtomSize, mapped_.size());
    return {.memory = *handle_, .offset = rounded.offset, .size = rounded.size};
}

void Memory::flush(ByteRange range) const {
    if (!coherent_) {
        gpu_->device.flushMappedMemoryRanges(wholeAtoms(range));
    }
}

void Memory::invalidate(ByteRange range) const {
    if (!coherent_) {
        gpu_->device.invalidateMappedMemoryRanges(wholeAtoms(range));
    }
}
// [end flush]

std::span<std::byte> Memory::mappedPart(ByteRange range) const {
    if (range.offset > mapped_.size() || range.size > mapped_.size() - range.offset) {
        throw Error{
            fmt::format("{} bytes at offset {} lie outside the {} that are mapped. Check the resource's "
                        "size, and that its memory is for the CPU.",
                        range.size, range.offset, mapped_.size())};
    }
    return mapped_.subspan(range.offset, range.size);
}

// [begin write-read]
void Memory::write(std::span<const std::byte> bytes, vk::DeviceSize offset) const {
    const ByteRange range{.offset = offset, .size = bytes.size()};
    std::ranges::copy(bytes, mappedPart(range).begin());
    flush(range);
}

void Memory::read(std::span<std::byte> bytes, vk::DeviceSize offset) const {
    const ByteRange range{.offset = offset, .size = bytes.size()};
    const std::span<const std::byte> source = mappedPart(range);
    invalidate(range);
    std::ranges::copy(source, bytes.begin());
}
// [end write-read]

} // namespace steps
