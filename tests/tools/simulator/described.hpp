// GPUs as JSON, for the tests to judge and to make reports from.
#pragma once

#include <nlohmann/json.hpp>
#include <vulkan/vulkan_core.h>

namespace steps::test {

/// All that a GPU says, laid out as a block of capabilities in Khronos's format. Flags are numbers.
nlohmann::json describeGpu(VkPhysicalDevice gpu);
/// Each GPU of a profile, in order.
std::vector<nlohmann::json> gpusOn(const std::string& profile);

/// The driver's own GPU, as `vulkaninfo --json` would write it.
nlohmann::json khronosReport();
/// The same, as the Vulkan Hardware Database would have it if it were in a phone.
nlohmann::json databaseReport();

} // namespace steps::test
