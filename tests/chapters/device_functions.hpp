// For tests that watch or answer a device's calls themselves.
#pragma once

#include "05_device/gpu.hpp"

#include <type_traits>

namespace steps::test {

/// The table of function pointers through which Vulkan-Hpp calls this device.
inline auto& deviceFunctionsOf(const Gpu& gpu) {
    const auto& table = *gpu.device.getDispatcher();
    return const_cast<std::remove_cvref_t<decltype(table)>&>(table);
}

} // namespace steps::test
