// Fire, snow, sparks and shards. None has a state: each is a function of the time since it began.
#pragma once

#include "24_models/first_person_camera.hpp"
#include "45_game/scene.hpp"

namespace steps::game {

/// A dark patch that points away from the fire. Add these first, so that they darken no other sprite.
void addShadow(Scene& scene, glm::vec3 foot, float radius);

/// The scene's block has to be filled in already. This adds the flash to it.
void addEffects(Scene& scene, const Moment& moment, const FirstPersonCamera& camera);

} // namespace steps::game
