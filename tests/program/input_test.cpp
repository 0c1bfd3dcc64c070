// Input, in a window of the stand-in for GLFW. The tests call its callbacks as a desktop would.
#include "common/input.hpp"
#include "support/catch.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

namespace steps::test {
namespace {

class Desktop {
public:
    Desktop() {
        glfwInit();
        window = glfwCreateWindow(8, 8, "", nullptr, nullptr);
    }
    ~Desktop() { glfwTerminate(); }
    Desktop(const Desktop&) = delete;
    Desktop& operator=(const Desktop&) = delete;

    void key(int code, int action) const { send(glfwSetKeyCallback, code, 0, action, 0); }
    void focus(int focused) const { send(glfwSetWindowFocusCallback, focused); }
    void pressButton() const { send(glfwSetMouseButtonCallback, GLFW_MOUSE_BUTTON_LEFT, GLFW_PRESS, 0); }
    void moveMouse(double x) const { send(glfwSetCursorPosCallback, x, 0.0); }

    GLFWwindow* window = nullptr;

private:
    /// GLFW gives a callback out only in exchange for another.
    void send(auto setCallback, auto... arguments) const {
        if (const auto callback = setCallback(window, nullptr)) {
            setCallback(window, callback);
            callback(window, arguments...);
        }
    }
};

TEST_CASE("a key is held from its press to its release, whatever other keys do") {
    const Desktop desktop;
    const Input input{desktop.window, {}, Mouse::unused};
    const HeldKeys& keys = input.heldKeys();
    CHECK_FALSE(keys.contains('W'));
    desktop.key(GLFW_KEY_W, GLFW_PRESS);
    desktop.key(GLFW_KEY_LAST, GLFW_PRESS);
    desktop.key(GLFW_KEY_W, GLFW_REPEAT);
    CHECK((keys.contains('W') && keys.contains(GLFW_KEY_LAST) && !keys.contains('A')));
    desktop.key(GLFW_KEY_W, GLFW_RELEASE);
    CHECK((!keys.contains('W') && keys.contains(GLFW_KEY_LAST)));
    desktop.key(GLFW_KEY_UNKNOWN, GLFW_PRESS);
    CHECK((!keys.contains(GLFW_KEY_UNKNOWN) && !keys.contains(100'000)));
}

TEST_CASE("a held key goes by its position, and a switch by the letter on its key") {
    const Desktop desktop;
    bool on = false;
    const Input input{desktop.window, {{.key = 'Z', .name = "zoom", .on = &on}}, Mouse::unused};
    desktop.key(GLFW_KEY_W, GLFW_PRESS);
    desktop.key(GLFW_KEY_W, GLFW_REPEAT);
    CHECK(on);
    CHECK((input.heldKeys().contains('W') && !input.heldKeys().contains('Z')));
}

TEST_CASE("a key or a button that is released in another window does not stay held") {
    const Desktop desktop;
    Input input{desktop.window, {}, Mouse::unused};
    desktop.key(GLFW_KEY_D, GLFW_PRESS);
    desktop.pressButton();
    desktop.focus(GLFW_TRUE);
    desktop.moveMouse(5);
    CHECK(input.heldKeys().contains('D'));
    CHECK(input.takeMotion().dragX == 5);

    desktop.focus(GLFW_FALSE);
    desktop.focus(GLFW_TRUE);
    desktop.moveMouse(9);
    CHECK_FALSE(input.heldKeys().contains('D'));
    CHECK(input.takeMotion().dragX == 0);
}

TEST_CASE("no key is held where there is no window") {
    CHECK_FALSE(Input(nullptr, {}).heldKeys().contains('W'));
}

} // namespace
} // namespace steps::test
