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

/// The capital letter that is printed on a key. GLFW's codes are those of a US keyboard, which serve where
/// the layout has no Latin letter there.
int letterOn(int key, int scancode) {
    const char* name = glfwGetKeyName(key, scancode);
    return name != nullptr && name[0] >= 'a' && name[0] <= 'z' ? name[0] - 'a' + 'A' : key;
}

void printSwitch(const Switch& choice) {
    fmt::print("{}: {} is {}\n", choice.key, choice.name, *choice.on ? "on" : "off");
    std::fflush(stdout);
}

} // namespace

Input::Input(GLFWwindow* window, std::vector<Switch> switches, Mouse mouse)
    : window_{window}, switches_{std::move(switches)} {
    if (window_ == nullptr) {
        return;
    }
    glfwSetWindowUserPointer(window_, this);
    earlierHandler_ = glfwSetKeyCallback(window_, onKey);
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
        glfwSetMouseButtonCallback(window_, nullptr);
        glfwSetCursorPosCallback(window_, nullptr);
        glfwSetScrollCallback(window_, nullptr);
    }
}

MouseMotion Input::takeMotion() {
    return std::exchange(motion_, {});
}

void Input::onKey(GLFWwindow* window, int key, int scancode, int action, int modifiers) {
    const Input& input = inputOf(window);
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
