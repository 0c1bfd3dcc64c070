// The mouse, and the keys that switch things on and off.
#pragma once

#include "common/options.hpp"

#include <vector>

struct GLFWwindow;

namespace steps {

struct MouseMotion {
    /// How far the mouse moved with its left button held, in window units: to the right, and down.
    float dragX = 0;
    float dragY = 0;
    /// Notches of the wheel, away from the user.
    float wheel = 0;
};

enum class Mouse { turnsCamera, unused };

/// Listens to a window, which has to outlive it. With a null window, as in a headless run, nothing happens.
class Input {
public:
    /// Lists the keys. From then on, a key flips its switch while the window handles its events.
    Input(GLFWwindow* window, std::vector<Switch> switches, Mouse mouse = Mouse::turnsCamera);
    ~Input();
    Input(const Input&) = delete;
    Input& operator=(const Input&) = delete;

    /// All motion since the last call.
    MouseMotion takeMotion();

private:
    using KeyHandler = void (*)(GLFWwindow*, int, int, int, int);

    static void onKey(GLFWwindow* window, int key, int scancode, int action, int modifiers);
    static void onButton(GLFWwindow* window, int button, int action, int modifiers);
    static void onMove(GLFWwindow* window, double x, double y);
    static void onWheel(GLFWwindow* window, double x, double y);

    GLFWwindow* window_;
    std::vector<Switch> switches_;
    /// The window's own, which closes it on Esc.
    KeyHandler earlierHandler_ = nullptr;
    MouseMotion motion_;
    bool dragging_ = false;
    double cursorX_ = 0;
    double cursorY_ = 0;
};

} // namespace steps
