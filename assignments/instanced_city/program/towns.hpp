#pragma once

#include "instanced_city/city.hpp"

namespace steps {

/// "city" has 10,000 buildings with everything. "blocks" has a few plain ones that stand apart, and "roofs",
/// "windows", "crowd" and "drift" each add one thing to that.
City makeCity(const std::string& scene, std::uint32_t seed);

} // namespace steps
