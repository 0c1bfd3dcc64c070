// Synchronization validation misses some hazards between subpasses, such as the read that blending makes.
#pragma once

#include "shared/rubric.hpp"

namespace steps::test {

/// For the dependencies of a pass that follows the brief's table: each result is visible where it is read.
/// Any masks will do that cover the two uses, in one dependency or in a chain.
Judgment findUncoveredRead(const std::vector<Value>& dependencies);

} // namespace steps::test
