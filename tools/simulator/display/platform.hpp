#pragma once

#include "layer.hpp"

namespace steps::simulator {

/// Call it while the instance is being made. Later the loader answers with the top of the chain.
void findPlatformFunctions(Instance& instance);
/// The window systems' functions are not in the catalog. Returns our hook for one, or else the next layer's.
PFN_vkVoidFunction platformFunction(const Instance& instance, const char* name);

} // namespace steps::simulator
