// What the trace says of a program's render passes. Attachments are known by their use, not their number.
#pragma once

#include "shared/rubric.hpp"

namespace steps::test {

/// Some subpass of each frame has input attachments, and draws.
Judgment judgeDeferred(const Run& run);

// The rubric's lines `plan`, `preserved` and `on_chip`.
Judgment judgePlan(const Run& run);
Judgment judgePreserved(const Run& run);
Judgment judgeOnChip(const Run& run);

/// The part of `valid` that validation may miss.
Judgment judgeDependencies(const Run& run);

} // namespace steps::test
