#include "profile/readers.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <bit>

namespace steps::simulator {
namespace {

constexpr VkMemoryPropertyFlags local = VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT;
constexpr VkMemoryPropertyFlags visible = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT;
constexpr VkMemoryPropertyFlags coherent = VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
constexpr VkMemoryPropertyFlags cached = VK_MEMORY_PROPERTY_HOST_CACHED_BIT;
constexpr VkMemoryPropertyFlags lazy = VK_MEMORY_PROPERTY_LAZILY_ALLOCATED_BIT;

/// In the order of ResourceKind.
constexpr std::array kindNames{"buffers", "linear_images", "color_images", "depth_images",
                               "transient_images"};

MemoryType readMemoryType(const Fields& fields, const std::vector<VkMemoryHeap>& heaps) {
    fields.allowOnly({"flags", "heap", "holds"});
    const VkMemoryPropertyFlags flags =
        readFlags(fields, "flags", {"VkMemoryPropertyFlagBits", "VK_MEMORY_PROPERTY_"});
    const VkMemoryPropertyFlags host = flags & ~local;
    if (host != 0 && flags != (local | lazy) && host != (visible | coherent) && host != (visible | cached) &&
        host != (visible | coherent | cached)) {
        fields.fail("flags",
                    "is not a combination that Vulkan allows. HOST_VISIBLE goes with HOST_COHERENT or "
                    "HOST_CACHED, and LAZILY_ALLOCATED with DEVICE_LOCAL alone");
    }
    MemoryType type{
        .type = {.propertyFlags = flags,
                 .heapIndex = static_cast<std::uint32_t>(fields.number("heap", 0, std::ssize(heaps) - 1))}};
    if (((flags & local) != 0) != (heaps[type.type.heapIndex].flags != 0)) {
        fields.fail("heap", "must be a device_local heap if the type is DEVICE_LOCAL, and only then");
    }
    for (const std::string& name : fields.texts("holds")) {
        const auto kind = std::ranges::find(kindNames, name);
        if (kind == kindNames.end()) {
            fields.fail("holds",
                        fmt::format("has {}, which is none of {}", name, fmt::join(kindNames, ", ")));
        }
        type.holds.insert(static_cast<ResourceKind>(kind - kindNames.begin()));
    }
    for (std::size_t kind = 0; kind < kindNames.size() && !fields.table.contains("holds"); ++kind) {
        type.holds.insert(static_cast<ResourceKind>(kind));
    }
    if ((flags & lazy) != 0 && type.holds != std::set{ResourceKind::transientImage}) {
        fields.fail("holds", "must be only transient_images, for a type that is LAZILY_ALLOCATED");
    }
    return type;
}

void requireTypeFor(const Fields& fields, const MemoryProfile& memory, ResourceKind kind,
                    VkMemoryPropertyFlags flags) {
    if (std::ranges::none_of(memory.types, [&](const MemoryType& type) {
            return type.holds.contains(kind) && (type.type.propertyFlags & flags) == flags;
        })) {
        fields.fail("types",
                    fmt::format("needs one for {} that is {}", kindNames.at(static_cast<std::size_t>(kind)),
                                flags == local ? "DEVICE_LOCAL" : "HOST_VISIBLE and HOST_COHERENT"));
    }
}

} // namespace

MemoryProfile readMemory(const Fields& fields) {
    fields.allowOnly({"heaps", "types", "alignment"});
    MemoryProfile memory{.alignment = readCount(fields, "alignment", 1, 1 << 20).value_or(1)};
    if (!std::has_single_bit(memory.alignment)) {
        fields.fail("alignment", "must be a power of two");
    }
    for (const Fields& heap : fields.tables("heaps")) {
        heap.allowOnly({"mebibytes", "device_local"});
        memory.heaps.push_back(
            {.size = static_cast<VkDeviceSize>(heap.number("mebibytes", 1, 1 << 20)) << 20,
             .flags = readBoolean(heap, "device_local") ? VkFlags{VK_MEMORY_HEAP_DEVICE_LOCAL_BIT} : 0});
    }
    if (memory.heaps.empty() || memory.heaps.size() > VK_MAX_MEMORY_HEAPS) {
        fields.fail("heaps", "must list 1 to 16 heaps");
    }
    for (const Fields& entry : fields.tables("types")) {
        const MemoryType type = readMemoryType(entry, memory.heaps);
        const VkMemoryPropertyFlags flags = type.type.propertyFlags;
        for (const MemoryType& earlier : memory.types) {
            if (earlier.type.propertyFlags != flags && (earlier.type.propertyFlags & flags) == flags) {
                entry.fail("flags", "are a part of an earlier type's, so this type has to come first");
            }
        }
        memory.types.push_back(type);
    }
    if (memory.types.size() > VK_MAX_MEMORY_TYPES) {
        fields.fail("types", "must list 32 at most");
    }
    for (std::size_t kind = 0; kind < kindNames.size(); ++kind) {
        requireTypeFor(fields, memory, static_cast<ResourceKind>(kind), local);
    }
    requireTypeFor(fields, memory, ResourceKind::buffer, visible | coherent);
    requireTypeFor(fields, memory, ResourceKind::linearImage, visible | coherent);
    return memory;
}

} // namespace steps::simulator
