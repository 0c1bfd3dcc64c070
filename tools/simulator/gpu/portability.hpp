#pragma once

#include <vulkan/vulkan_core.h>

namespace steps::simulator {

/// False where the loader would hide the simulated GPU's driver from such an instance.
bool findsTheGpu(const VkInstanceCreateInfo& info);

} // namespace steps::simulator
