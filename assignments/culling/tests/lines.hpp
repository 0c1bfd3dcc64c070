#pragma once

#include "shared/rubric.hpp"

namespace steps::test {

void judgeCulling(Visibility visibility);

} // namespace steps::test
