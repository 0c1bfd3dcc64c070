#pragma once

#include "layer.hpp"
#include "memory/cache.hpp"

namespace steps::simulator {

bool hasIncoherentMemory();
/// Null where the memory is coherent, or cannot be mapped.
Cache* cacheOf(const Device& device, VkDeviceMemory memory);

} // namespace steps::simulator
