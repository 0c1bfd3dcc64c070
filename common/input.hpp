// The mouse and the keyboard. Lesson 24 explains them.
#pragma once

#include "common/options.hpp"

#include <bitset>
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

// [begin held-keys]
/// The keys that are down. A key is a GLFW_KEY_ code, and those of letters, digits and the space bar are the
/// characters 'A', '0' and ' '. A code names a position, so 'W' is the key that has W on a US keyboard.
class HeldKeys {
public:
    [[nodiscard]] bool contains(int key) const;
    void set(int key, bool held);

private:
    std::bitset<512> held_;
};
// [end held-keys]

enum class Mouse { turnsCamera, unused };

/// Listens to a window, which has to outlive it. With a null window, as in a headless run, nothing happens.
class Input {
public:
    /// Prints the switches and their keys. From then on, pressing such a key flips its switch.
    Input(GLFWwindow* window, std::vector<Switch> switches, Mouse mouse = Mouse::turnsCamera);
    ~Input();
    Input(const Input&) = delete;
    Input& operator=(const Input&) = delete;

    /// All motion since the last call.
    MouseMotion takeMotion();
    /// It is empty while another window has the keyboard focus.
    [[nodiscard]] const HeldKeys& heldKeys() const { return heldKeys_; }

private:
    using KeyHandler = void (*)(GLFWwindow*, int, int, int, int);

    static void onKey(GLFWwindow* window, int key, int scancode, int action, int modifiers);
    static void onFocus(GLFWwindow* window, int focused);
    static void onButton(GLFWwindow* window, int button, int action, int modifiers);
    static void onMove(GLFWwindow* window, double x, double y);
    static void onWheel(GLFWwindow* window, double x, double y);

    GLFWwindow* window_;
    std::vector<Switch> switches_;
    /// The handler that the window had before, which closes it on Esc.
    KeyHandler earlierHandler_ = nullptr;
    HeldKeys heldKeys_;
    MouseMotion motion_;
    bool dragging_ = false;
    double cursorX_ = 0;
    double cursorY_ = 0;
};

} // namespace steps
