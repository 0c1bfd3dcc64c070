// VKSTEPS_FAIL: which call is to return which result.
#pragma once

#include "settings.hpp"
#include "stages.hpp"

namespace steps::simulator {

/// Throws an Error where the text is malformed, or a function may not return that result.
std::vector<Fault> parseFaults(const std::string& text);
bool mayReturn(const Function& function, VkResult result);

/// Counts one call of the function in this slot, and returns the result that was asked of it, or else
/// success.
VkResult plannedResult(std::size_t slot);
/// The same for a function of this instance or device. A device that is lost stays lost.
VkResult plannedResult(std::size_t slot, const void* handle);
/// Counts calls from 1 again.
void resetFaults();

/// They belong to Stage::faults.
Hooks displayFaultHooks();

} // namespace steps::simulator
