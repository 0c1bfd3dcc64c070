#pragma once

#include "24_models/model.hpp"

namespace steps {

/// A game of chess, which the program shows if no file is given.
Model makeChessScene();

/// One piece, which stands on the origin. `kind` is the first letter of pawn, rook, bishop, queen or king.
Model makeChessPiece(char kind, glm::vec3 color);

} // namespace steps
