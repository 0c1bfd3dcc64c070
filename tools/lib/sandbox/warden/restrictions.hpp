#pragma once

#include "orders.hpp"

namespace steps {

/// Takes from this process, for good, what the program must not have. Returns the step that failed, or null.
const char* restrictSelf(const Orders& orders);

} // namespace steps
