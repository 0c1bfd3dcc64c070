#pragma once

#include "shared/rubric.hpp"

namespace steps::test {

/// Judges every line of the rubric.
void judgeOrrery(Visibility visibility);

} // namespace steps::test
