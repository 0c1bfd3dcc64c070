#pragma once

#include <cstdint>

namespace steps::game {

/// The 5x5 cells of a character, as HudQuad takes them. The font has capitals, digits and a few signs, and @
/// is a heart. Any other character is blank.
std::uint32_t glyphOf(char character);

} // namespace steps::game
