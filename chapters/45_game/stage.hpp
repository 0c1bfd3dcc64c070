#pragma once

#include "24_models/first_person_camera.hpp"
#include "40_animation/skeleton.hpp"
#include "45_game/scene.hpp"

namespace steps::game {

/// The player's eyes, between two ticks. Before and after a night, it is a view of the whole clearing.
FirstPersonCamera cameraAt(const Moment& moment);

/// Turns the world into a scene. It only reads the world, so nothing here can change how a game ends.
class Stage {
public:
    /// The result is valid until the next call.
    const Scene& describe(const Moment& moment, vk::Extent2D extent, bool paused = false);

private:
    enum ClipName : std::size_t { walkClip, runClip, waveClip };

    void addGolem(const Moment& moment, std::size_t index);
    void addPosed(ClipName clip, float cycles, glm::vec3 position, glm::vec3 goal, float size,
                  glm::vec4 tint);

    Rig rig_ = makeCharacter().rig;
    Pose pose_;
    Skeleton skeleton_;
    Scene scene_;
};

} // namespace steps::game
