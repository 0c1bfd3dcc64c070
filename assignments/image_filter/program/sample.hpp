#pragma once

#include "common/png.hpp"

namespace steps {

/// Grainy hills under a sun, so that the program has something to filter without a file.
Picture paintSample();

/// Two pictures of the same size, next to each other.
Picture sideBySide(const Picture& left, const Picture& right);

} // namespace steps
