#pragma once

#include "45_game/world.hpp"
#include "common/glm.hpp"
#include "common/input.hpp"

namespace steps::game {

/// W, A, S and D walk, and the arrow keys turn.
Controls controlsFromKeys(const HeldKeys& keys);

/// The keyboard and the mouse. With a null window, as in a headless run, nothing is ever pressed.
class Devices {
public:
    Devices(GLFWwindow* window, const std::vector<Switch>& switches);

    /// A captured cursor is hidden, cannot leave the window, and turns the camera.
    void captureCursor(bool captured);

    /// Call it once for each tick. It uses up the mouse's motion since the last call.
    Controls read();

private:
    [[nodiscard]] glm::i64vec2 cursorAsAngles() const;

    GLFWwindow* window_;
    Input input_;
    bool captured_ = false;
    glm::i64vec2 lastCursor_{0};
};

} // namespace steps::game
