#pragma once

#include <vulkan/vulkan_core.h>

namespace steps::simulator {

/// Where a program switches validation's checks off through the API, silence means nothing.
void reportDisabledChecks(const VkInstanceCreateInfo& info);

} // namespace steps::simulator
