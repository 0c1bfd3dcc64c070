#pragma once

#include "shared/rubric.hpp"

namespace steps::test {

/// Judges every line of the rubric.
void judgeUploader(Visibility visibility);

} // namespace steps::test
