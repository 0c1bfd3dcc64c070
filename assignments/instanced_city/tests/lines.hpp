#pragma once

#include "shared/rubric.hpp"

namespace steps::test {

/// Judges every line of the rubric.
void judgeCity(Visibility visibility);

} // namespace steps::test
