// Where the shaders of a pipeline that uses descriptor heaps find their descriptors.
#pragma once

#include "layer.hpp"

#include <memory>
#include <optional>
#include <string>

namespace steps::simulator {

/// Whether the pNext chain of a pipeline's description has the flag for descriptor heaps.
bool usesHeaps(const void* chain);

enum class HeapKind { resources, samplers };

/// One descriptor that a shader uses statically, or one uniform block in the push data.
struct MappedRead {
    /// As in "set 2, binding 0".
    std::string name;
    /// Nothing for a block in the push data, which begins at pushOffset.
    std::optional<HeapKind> heap;
    VkDeviceSize offset = 0;
    /// The descriptor's. It is 0 where the layer cannot tell which descriptors are read.
    VkDeviceSize size = 0;
    /// Of an index, whose bits are shifted, masked and multiplied to give a further offset.
    std::optional<std::uint32_t> pushOffset;
    std::uint32_t indexShift = 0;
    std::uint32_t indexMask = ~0U;
    VkDeviceSize indexStride = 0;
};
using MappedReads = std::shared_ptr<const std::vector<MappedRead>>;

/// Null for a pipeline that does not use heaps.
MappedReads mappedReadsOf(VkCommandBuffer commands, VkPipeline pipeline);

/// As the program sees it.
VkDeviceSize heapDescriptorSize(VkPhysicalDevice gpu, VkDescriptorType type);

const Dispatch& belowHeaps(const void* handle);
/// They belong to Stage::heaps.
Hooks heapMappingHooks();
Hooks heapSizeHooks();

} // namespace steps::simulator
