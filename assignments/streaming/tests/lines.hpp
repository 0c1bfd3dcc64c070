#pragma once

#include "shared/rubric.hpp"

namespace steps::test {

void judgeStream(Visibility visibility);

} // namespace steps::test
