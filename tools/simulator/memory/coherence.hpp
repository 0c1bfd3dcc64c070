#pragma once

#include "layer.hpp"
#include "memory/host_steps.hpp"

namespace steps::simulator {

bool hasIncoherentMemory();
/// Null where the program has the driver's own memory, or cannot map it.
Cache* cacheOf(const Device& device, VkDeviceMemory memory);
/// For a batch that is about to go to the driver, under the scheduler's lock.
void prepareMemory(const Device& device, const HostSteps& steps);

} // namespace steps::simulator
