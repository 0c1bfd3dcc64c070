// What the trace shows of how the bytes were moved. `calls` are those of upload() or download() alone.
// In a problem's advice, "it" is that function.
#pragma once

#include "../program/load.hpp"

#include "shared/rubric.hpp"

namespace steps::test {

Judgment findExcessStaging(const Trace& calls, std::uint64_t limit);

/// A command buffer that copies to a staging buffer, and has no barrier after that for the CPU's reads.
Judgment findMissingHostBarrier(const Trace& calls, const Load& load);

/// Work that was submitted, and that no wait follows.
Judgment findUnfinishedWork(const Trace& calls);

/// How many times the CPU waits with new work submitted.
std::size_t countStalls(const Trace& calls);

} // namespace steps::test
