#pragma once

#include "24_models/model.hpp"

namespace steps {

/// The scene that is shown where no file is given: rings of gold on a round terrace, among columns and balls.
Model makeTerrace();

} // namespace steps
