#pragma once

#include "orrery/orrery.hpp"

namespace steps {

/// "system" has everything, and "globe" one body. Each of the others is about one line of the rubric.
Orrery makeOrrery(const std::string& scene, std::uint32_t seed);

} // namespace steps
