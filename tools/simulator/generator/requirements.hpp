#pragma once

#include <ostream>

namespace steps::generator {

/// Writes the tables that requirements.hpp of the layer declares.
void writeRequirements(const char* registry, std::ostream& out);

} // namespace steps::generator
