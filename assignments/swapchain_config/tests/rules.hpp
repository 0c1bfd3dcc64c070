// The brief's tables, as data. It shares no code with the solution or with chapter 06.
#pragma once

#include "../program/words.hpp"

namespace steps::test {

[[gnu::weak]] std::optional<SwapchainPlan> expectedPlan(const SurfaceQuestion& question);

} // namespace steps::test
