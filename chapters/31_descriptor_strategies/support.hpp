// Which strategies a GPU can run, and what each has to enable.
#pragma once

#include "05_device/gpu.hpp"

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace steps {

enum class Strategy { sets, pool, push, array, bindless };

/// In the order of the enum.
inline constexpr std::array strategyNames{"sets", "pool", "push", "array", "bindless"};

vk::PhysicalDeviceVulkan12Properties queryLimits12(const Gpu& gpu);

/// For GpuExtras::amend. It enables what the strategy of this name needs, or what "each" does, and returns
/// those that can run. It logs a notice for any other, and throws Unsupported where none is left.
std::vector<Strategy> enableStrategies(std::string_view wish, Gpu& gpu, const DeviceRequest& request);

} // namespace steps
