#pragma once

#include "profile/profile.hpp"

namespace steps::simulator {

bool isDecoy(VkPhysicalDevice gpu);
/// The driver's handle for the GPU behind this one.
VkPhysicalDevice realGpu(VkPhysicalDevice gpu);
const GpuProfile& profileOf(VkPhysicalDevice gpu);

} // namespace steps::simulator
