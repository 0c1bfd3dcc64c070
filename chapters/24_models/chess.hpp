#pragma once

#include "24_models/model.hpp"

namespace steps {

/// The scene that is shown where no file is given: a game of chess, whose pieces are turned as on a lathe.
Model makeChessScene();

} // namespace steps
