#include "45_game/devices.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

#include <algorithm>
#include <utility>

namespace steps::game {

// [begin keys]
Controls controlsFromKeys(const HeldKeys& keys) {
    return {
        .forward = keys.contains('W'),
        .back = keys.contains('S'),
        .left = keys.contains('A'),
        .right = keys.contains('D'),
        .turn = 2 * degree * (keys.contains(GLFW_KEY_LEFT) - keys.contains(GLFW_KEY_RIGHT)),
        .look = degree * (keys.contains(GLFW_KEY_UP) - keys.contains(GLFW_KEY_DOWN)),
    };
}
// [end keys]

Devices::Devices(GLFWwindow* window, const std::vector<Switch>& switches)
    : window_{window}, input_{window, switches, Mouse::unused} {
    if (window_ == nullptr) {
        return;
    }
    // A sticky button counts as pressed until we have asked, so a tap between two ticks is not lost.
    glfwSetInputMode(window_, GLFW_STICKY_KEYS, GLFW_TRUE);
    glfwSetInputMode(window_, GLFW_STICKY_MOUSE_BUTTONS, GLFW_TRUE);
}

void Devices::captureCursor(bool captured) {
    if (window_ != nullptr && captured != std::exchange(captured_, captured)) {
        glfwSetInputMode(window_, GLFW_CURSOR, captured ? GLFW_CURSOR_DISABLED : GLFW_CURSOR_NORMAL);
        lastCursor_ = cursorAsAngles();
    }
}

glm::i64vec2 Devices::cursorAsAngles() const {
    constexpr double anglePerUnit = 0.12 * degree;
    glm::dvec2 cursor{0};
    glfwGetCursorPos(window_, &cursor.x, &cursor.y);
    return glm::i64vec2{anglePerUnit * cursor};
}

// [begin read]
Controls Devices::read() {
    if (window_ == nullptr) {
        return {};
    }
    Controls controls = controlsFromKeys(input_.heldKeys());
    const bool clicked = glfwGetMouseButton(window_, GLFW_MOUSE_BUTTON_LEFT) == GLFW_PRESS;
    controls.shoot = glfwGetKey(window_, GLFW_KEY_SPACE) == GLFW_PRESS || clicked;
    controls.start = glfwGetKey(window_, GLFW_KEY_ENTER) == GLFW_PRESS;
    if (captured_) {
        const glm::i64vec2 cursor = cursorAsAngles();
        const glm::i64vec2 motion = cursor - std::exchange(lastCursor_, cursor);
        controls.turn = std::clamp<Fixed>(controls.turn - motion.x, -180 * degree, 180 * degree);
        controls.look = std::clamp<Fixed>(controls.look - motion.y, -180 * degree, 180 * degree);
    }
    return controls;
}
// [end read]

} // namespace steps::game
