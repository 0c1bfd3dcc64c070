#pragma once

#include "45_game/scene.hpp"

namespace steps::game {

/// Replaces `quads` with the HUD for a picture of this size. Later quads cover earlier ones.
void layOutHud(std::vector<HudQuad>& quads, const Moment& moment, glm::vec2 pixels, bool paused);

} // namespace steps::game
