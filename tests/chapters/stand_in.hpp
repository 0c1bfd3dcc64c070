// Lets a test see, and change, what passes between the code under test and one Vulkan function.
#pragma once

#include "common/vulkan.hpp"

#include <optional>
#include <type_traits>
#include <utility>

namespace steps::test {

/// The table of function pointers through which Vulkan-Hpp calls a context, an instance, a GPU or a device.
auto& dispatcherOf(const auto& owner) {
    const auto& table = *owner.getDispatcher();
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
