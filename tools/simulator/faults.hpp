#pragma once

#include <vulkan/vulkan_core.h>

#include <vector>

namespace steps::simulator {

struct Fallible {
    const char* function;
    std::vector<VkResult> results;
};

/// What VKSTEPS_FAIL may ask for.
std::vector<Fallible> fallibleFunctions();

/// Counts calls from 1 again.
void resetFaults();

} // namespace steps::simulator
