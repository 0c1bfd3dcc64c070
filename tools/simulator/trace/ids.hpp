// Gives each object a small number for the trace. Drivers reuse handles, but no id is ever used twice.
#pragma once

#include "catalog.hpp"

namespace steps::simulator {

/// The id that the handle has, or a new one if it has none.
std::uint64_t idOf(const Type& type, std::uint64_t handle);

/// For an object that has just been created.
std::uint64_t newId(const Type& type, std::uint64_t handle);

/// For an object that is fetched and never destroyed, such as a swapchain's image. It keeps its id for as
/// long as it comes from the same parent.
std::uint64_t childId(const Type& type, std::uint64_t handle, std::uint64_t parentId);

void forgetId(const Type& type, std::uint64_t handle);

} // namespace steps::simulator
