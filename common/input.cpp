#include "common/input.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <fmt/format.h>

#include <cstdio>
#include <utility>

namespace steps {
namespace {

Input& inputOf(GLFWwindow* window) {
    return *static_cast<Input*>(glfwGetWindowUserPointer(window));
}

/// The capital letter that is printed on a key. If the keyboard's layout has no Latin letter there, it is the
/// letter that a US keyboard has.
int letterOn(int key, int scancode) {
    const char* name = glfwGetKeyName(key, scancode);
    return name != nullptr && name[0] >= 'a' && name[0] <= 'z' ? name[0] - 'a' + 'A' : key;
}

void printSwitch(const Switch& choice) {
    fmt::print("{}: {} is {}\n", choice.key, choice.name, *choice.on ? "on" : "off");
    std::fflush(stdout);
}

} // namespace

bool HeldKeys::contains(int key) const {
    return key >= 0 && key <= GLFW_KEY_LAST && held_.test(key);
}

void HeldKeys::set(int key, bool held) {
    // GLFW reports a key that it does not know as -1.
    if (key >= 0 && key <= GLFW_KEY_LAST) {
        held_.set(key, held);
    }
}

Input::Input(GLFWwindow* window, std::vector<Switch> switches, Mouse mouse)
    : window_{window}, switches_{std::move(switches)} {
    if (window_ == nullptr) {
        return;
    }
    glfwSetWindowUserPointer(window_, this);
    earlierHandler_ = glfwSetKeyCallback(window_, onKey);
    glfwSetWindowFocusCallback(window_, onFocus);
    glfwSetMouseButtonCallback(window_, onButton);
    glfwSetCursorPosCallback(window_, onMove);
    glfwSetScrollCallback(window_, onWheel);

    if (mouse == Mouse::turnsCamera) {
        fmt::print("Drag to turn the camera, and roll the wheel to zoom.\n");
    }
    for (const Switch& choice : switches_) {
        printSwitch(choice);
    }
}

Input::~Input() {
    if (window_ != nullptr) {
        glfwSetKeyCallback(window_, earlierHandler_);
        glfwSetWindowFocusCallback(window_, nullptr);
        glfwSetMouseButtonCallback(window_, nullptr);
        glfwSetCursorPosCallback(window_, nullptr);
        glfwSetScrollCallback(window_, nullptr);
    }
}

MouseMotion Input::takeMotion() {
    return std::exchange(motion_, {});
}

// [begin callbacks]
void Input::onKey(GLFWwindow* window, int key, int scancode, int action, int modifiers) {
    Input& input = inputOf(window);
    // The action is GLFW_PRESS, GLFW_REPEAT or GLFW_RELEASE.
    input.heldKeys_.set(key, action != GLFW_RELEASE);
    for (const Switch& choice : input.switches_) {
        if (action == GLFW_PRESS && choice.key == letterOn(key, scancode)) {
            *choice.on = !*choice.on;
            printSwitch(choice);
        }
    }
    if (input.earlierHandler_ != nullptr) {
        input.earlierHandler_(window, key, scancode, action, modifiers);
    }
}

void Input::onFocus(GLFWwindow* window, int focused) {
    // From now on, the desktop tells another window when a key or a button is released.
    if (focused == GLFW_FALSE) {
        inputOf(window).heldKeys_ = {};
        inputOf(window).dragging_ = false;
    }
}
// [end callbacks]

void Input::onButton(GLFWwindow* window, int button, int action, int /*modifiers*/) {
    if (button == GLFW_MOUSE_BUTTON_LEFT) {
        inputOf(window).dragging_ = action == GLFW_PRESS;
    }
}

void Input::onMove(GLFWwindow* window, double x, double y) {
    Input& input = inputOf(window);
    if (input.dragging_) {
        input.motion_.dragX += static_cast<float>(x - input.cursorX_);
        input.motion_.dragY += static_cast<float>(y - input.cursorY_);
    }
    input.cursorX_ = x;
    input.cursorY_ = y;
}

void Input::onWheel(GLFWwindow* window, double /*x*/, double y) {
    inputOf(window).motion_.wheel += static_cast<float>(y);
}

} // namespace steps
