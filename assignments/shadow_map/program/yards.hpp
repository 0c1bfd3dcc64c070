#pragma once

#include "shadow_map/shadows.hpp"

namespace steps {

/// "ruin" has everything. Each of the others is about one line of the rubric.
Yard makeYard(const std::string& scene, std::uint32_t seed);

} // namespace steps
