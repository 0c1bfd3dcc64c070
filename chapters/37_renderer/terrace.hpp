#pragma once

#include "24_models/model.hpp"

namespace steps {

/// Rings of gold on a round terrace, among columns and balls. The program shows it if no file is given.
Model makeTerrace();

} // namespace steps
