#pragma once

#include "profile/profile.hpp"

namespace steps::simulator {

/// As variables of the environment.
std::vector<std::pair<const char*, const char*>> validationSettingsFor(const ShaderProfile& shaders);

/// Tells lavapipe and validation what the profile wants of them. They read the environment when an instance
/// is made, so this must come before. An empty profile takes it all back.
void prepareEnvironment(const ShaderProfile& shaders);

/// Says so where the driver's subgroups are not as wide as the profile's.
void checkSubgroupSize(VkPhysicalDevice gpu);

} // namespace steps::simulator
