#include "36_ray_tracing/binding_table.hpp"

#include "10_buffers/memory.hpp"

#include <algorithm>

namespace steps {

// [begin layout]
TableLayout layOutTable(const RayLimits& limits, std::uint32_t missCount, std::uint32_t hitCount) {
    const vk::DeviceSize stride = alignUp(limits.shaderGroupHandleSize, limits.shaderGroupHandleAlignment);
    vk::DeviceSize end = 0;
    const auto addRegion = [&](std::uint32_t count) {
        const vk::DeviceSize start = alignUp(end, limits.shaderGroupBaseAlignment);
        end = start + count * stride;
        return vk::StridedDeviceAddressRegionKHR{
            .deviceAddress = start, .stride = stride, .size = count * stride};
    };
    return {.generation = addRegion(1), .misses = addRegion(missCount), .hits = addRegion(hitCount)};
}
// [end layout]

// [begin fill]
std::vector<std::byte> fillTable(const TableLayout& layout, std::span<const std::byte> handles,
                                 std::size_t handleSize) {
    std::vector<std::byte> table(layout.hits.deviceAddress + layout.hits.size);
    for (const auto& region : {layout.generation, layout.misses, layout.hits}) {
        for (vk::DeviceSize at = 0; at < region.size; at += region.stride) {
            std::ranges::copy(handles.first(handleSize), &table[region.deviceAddress + at]);
            handles = handles.subspan(handleSize);
        }
    }
    return table;
}
// [end fill]

} // namespace steps
