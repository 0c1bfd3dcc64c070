#pragma once

#include "shared/rubric.hpp"

namespace steps::test {

/// Judges every line of the rubric.
void judgeFromScratch(Visibility visibility);

} // namespace steps::test
