#pragma once

#include <vulkan/vulkan_core.h>

#include <cstdint>

namespace steps::simulator {

/// The driver's family on which all the simulated ones run.
std::uint32_t realFamily(VkPhysicalDevice gpu);
/// Whether a simulated family can present at all.
bool presents(VkPhysicalDevice gpu, std::uint32_t family);
/// Whether a barrier moves a resource between two of the program's own families.
bool isTransfer(std::uint32_t from, std::uint32_t to);

} // namespace steps::simulator
