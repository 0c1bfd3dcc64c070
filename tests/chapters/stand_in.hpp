// Lets a test see, and change, what passes between the code under test and one Vulkan function.
#pragma once

#include "05_device/gpu.hpp"

#include <optional>
#include <type_traits>
#include <utility>

namespace steps::test {

/// The table through which Vulkan-Hpp calls the functions of this device.
inline auto& deviceTableOf(const Gpu& gpu) {
    const auto& table = *gpu.device.getDispatcher();
    return const_cast<std::remove_cvref_t<decltype(table)>&>(table);
}

/// From now on, `standIn` gets each call through this entry of a table: the real function first, and then the
/// arguments. Call it once for an entry.
template <typename StandIn, typename Result, typename... Arguments>
void intercept(Result(VKAPI_PTR*& entry)(Arguments...), StandIn standIn) {
    static Result(VKAPI_PTR * real)(Arguments...) = nullptr;
    static std::optional<StandIn> kept;
    kept.emplace(std::move(standIn));
    real = std::exchange(entry, [](Arguments... arguments) -> Result { return (*kept)(real, arguments...); });
}

} // namespace steps::test
