// Where each shader group's handle goes in a shader binding table. There is no call to Vulkan here.
#pragma once

#include "common/vulkan.hpp"

#include <span>
#include <vector>

namespace steps {

using RayLimits = vk::PhysicalDeviceRayTracingPipelinePropertiesKHR;

/// The three regions of the table. Each address is an offset, until the table's own address is added.
struct TableLayout {
    vk::StridedDeviceAddressRegionKHR generation;
    vk::StridedDeviceAddressRegionKHR misses;
    vk::StridedDeviceAddressRegionKHR hits;
};

/// Lays out a table with one ray generation group, followed by the miss groups and the hit groups.
TableLayout layOutTable(const RayLimits& limits, std::uint32_t missCount, std::uint32_t hitCount);

/// `handles` are those of all the groups in that order, with no gaps.
std::vector<std::byte> fillTable(const TableLayout& layout, std::span<const std::byte> handles,
                                 std::size_t handleSize);

} // namespace steps
