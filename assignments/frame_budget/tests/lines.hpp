#pragma once

#include "shared/rubric.hpp"

namespace steps::test {

void judgeTown(Visibility visibility);

} // namespace steps::test
