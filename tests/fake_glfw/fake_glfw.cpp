#include "fake_glfw.hpp"

#define GLFW_INCLUDE_NONE
#define GLFW_INCLUDE_VULKAN
#include <GLFW/glfw3.h>

#include <array>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <string>
#include <utility>

using steps::test::fakeDesktop;

/// The defaults are GLFW's.
struct GLFWwindow {
    int clientApi = GLFW_OPENGL_API;
    bool startsVisible = true;
    int width = 0;
    int height = 0;
    int shouldClose = GLFW_FALSE;
    void* userPointer = nullptr;
    GLFWkeyfun onKey = nullptr;
    GLFWwindowfocusfun onFocus = nullptr;
    GLFWmousebuttonfun onButton = nullptr;
    GLFWcursorposfun onMove = nullptr;
    GLFWscrollfun onWheel = nullptr;
};

namespace {

struct Library {
    GLFWwindow window;
    const char* error = nullptr;
    int surfacesMade = 0;
};

Library& library() {
    static Library state;
    return state;
}

bool isNull(const GLFWwindow* window) {
    fakeDesktop().passedNullWindow |= window == nullptr;
    return window == nullptr;
}

/// GLFW allows either pointer to be null.
void giveSize(const GLFWwindow* window, int scale, int* width, int* height) {
    if (width != nullptr) {
        *width = isNull(window) ? 0 : window->width * scale;
    }
    if (height != nullptr) {
        *height = isNull(window) ? 0 : window->height * scale;
    }
}

/// The program destroys a surface without telling GLFW, so only the simulator's trace knows.
int surfacesDestroyed() {
    const char* file = std::getenv("VKSTEPS_TRACE");
    std::ifstream trace{file != nullptr ? file : ""};
    int count = 0;
    for (std::string line; std::getline(trace, line);) {
        count += line.find("\"vkDestroySurfaceKHR\"") != std::string::npos ? 1 : 0;
    }
    return count;
}

} // namespace

steps::test::FakeDesktop& steps::test::fakeDesktop() {
    static FakeDesktop desktop;
    return desktop;
}

int glfwInit() {
    fakeDesktop().initialized = true;
    return GLFW_TRUE;
}

void glfwTerminate() {
    glfwDestroyWindow(&library().window);
    fakeDesktop().initialized = false;
}

int glfwGetError(const char** description) {
    const char* error = std::exchange(library().error, nullptr);
    if (description != nullptr) {
        *description = error;
    }
    return error != nullptr ? GLFW_PLATFORM_ERROR : GLFW_NO_ERROR;
}

void glfwWindowHint(int hint, int value) {
    if (hint == GLFW_CLIENT_API) {
        library().window.clientApi = value;
    } else if (hint == GLFW_VISIBLE) {
        library().window.startsVisible = value == GLFW_TRUE;
    }
}

GLFWwindow* glfwCreateWindow(int width, int height, const char* /*title*/, GLFWmonitor* /*monitor*/,
                             GLFWwindow* /*share*/) {
    if (!fakeDesktop().initialized || !fakeDesktop().opensWindows) {
        library().error = fakeDesktop().initialized ? "the desktop refused" : "GLFW is not initialized";
        return nullptr;
    }
    GLFWwindow* window = &library().window;
    glfwSetWindowSize(window, width, height);
    fakeDesktop().hasWindow = true;
    fakeDesktop().visible = window->startsVisible;
    return window;
}

void glfwDestroyWindow(GLFWwindow* window) {
    // Where Wayland may crash, we say what happened.
    if (library().surfacesMade > 0) {
        const bool inOrder = surfacesDestroyed() >= std::exchange(library().surfacesMade, 0);
        std::cerr << "fake GLFW: the window was destroyed " << (inOrder ? "after" : "before")
                  << " its surface\n";
    }
    *window = {};
    fakeDesktop().hasWindow = false;
}

void glfwShowWindow(GLFWwindow* /*window*/) {
    fakeDesktop().visible = true;
}

void glfwSetWindowSize(GLFWwindow* window, int width, int height) {
    window->width = width;
    window->height = height;
}

void glfwGetWindowSize(GLFWwindow* window, int* width, int* height) {
    giveSize(window, 1, width, height);
}

/// As on X11, minimizing does not change it.
void glfwGetFramebufferSize(GLFWwindow* window, int* width, int* height) {
    giveSize(window, fakeDesktop().pixelsPerUnit, width, height);
}

int glfwGetWindowAttrib(GLFWwindow* window, int attrib) {
    return !isNull(window) && attrib == GLFW_ICONIFIED && fakeDesktop().minimized ? GLFW_TRUE : GLFW_FALSE;
}

int glfwWindowShouldClose(GLFWwindow* window) {
    return window->shouldClose;
}

void glfwSetWindowShouldClose(GLFWwindow* window, int value) {
    window->shouldClose = value;
}

GLFWkeyfun glfwSetKeyCallback(GLFWwindow* window, GLFWkeyfun callback) {
    return std::exchange(window->onKey, callback);
}

GLFWwindowfocusfun glfwSetWindowFocusCallback(GLFWwindow* window, GLFWwindowfocusfun callback) {
    return std::exchange(window->onFocus, callback);
}

GLFWmousebuttonfun glfwSetMouseButtonCallback(GLFWwindow* window, GLFWmousebuttonfun callback) {
    return std::exchange(window->onButton, callback);
}

GLFWcursorposfun glfwSetCursorPosCallback(GLFWwindow* window, GLFWcursorposfun callback) {
    return std::exchange(window->onMove, callback);
}

GLFWscrollfun glfwSetScrollCallback(GLFWwindow* window, GLFWscrollfun callback) {
    return std::exchange(window->onWheel, callback);
}

void glfwSetWindowUserPointer(GLFWwindow* window, void* pointer) {
    window->userPointer = pointer;
}

void* glfwGetWindowUserPointer(GLFWwindow* window) {
    return window->userPointer;
}

/// The keyboard is French: it has Z where a US keyboard has W.
const char* glfwGetKeyName(int key, int /*scancode*/) {
    return key == GLFW_KEY_W ? "z" : nullptr;
}

void glfwPollEvents() {
    GLFWwindow& window = library().window;
    if (const int key = std::exchange(fakeDesktop().pressedKey, 0); key != 0 && window.onKey != nullptr) {
        window.onKey(&window, key, 0, GLFW_PRESS, 0);
    }
}

void glfwWaitEventsTimeout(double timeout) {
    fakeDesktop().slept = timeout > 0;
    glfwPollEvents();
}

int glfwVulkanSupported() {
    return fakeDesktop().initialized ? GLFW_TRUE : GLFW_FALSE;
}

const char** glfwGetRequiredInstanceExtensions(uint32_t* count) {
    // The last is one that no program would guess, so a test can tell that this list was asked for.
    static std::array<const char*, 3> names{VK_KHR_SURFACE_EXTENSION_NAME,
                                            VK_EXT_HEADLESS_SURFACE_EXTENSION_NAME,
                                            VK_KHR_DEVICE_GROUP_CREATION_EXTENSION_NAME};
    const bool hasNames = fakeDesktop().initialized && fakeDesktop().driverCanPresent;
    *count = hasNames ? static_cast<uint32_t>(names.size()) : 0;
    return hasNames ? names.data() : nullptr;
}

VkResult glfwCreateWindowSurface(VkInstance instance, GLFWwindow* window,
                                 const VkAllocationCallbacks* allocator, VkSurfaceKHR* surface) {
    *surface = VK_NULL_HANDLE;
    if (isNull(window)) {
        library().error = "the window is null";
        return VK_ERROR_INITIALIZATION_FAILED;
    }
    if (fakeDesktop().surfaceError != 0) {
        library().error = "the desktop refused";
        return static_cast<VkResult>(fakeDesktop().surfaceError);
    }
    if (window->clientApi != GLFW_NO_API) {
        library().error = "the window's client API is not GLFW_NO_API";
        return VK_ERROR_NATIVE_WINDOW_IN_USE_KHR;
    }
    const auto create = reinterpret_cast<PFN_vkCreateHeadlessSurfaceEXT>(
        vkGetInstanceProcAddr(instance, "vkCreateHeadlessSurfaceEXT"));
    if (create == nullptr) {
        library().error = "the instance lacks an extension that GLFW asked for";
        return VK_ERROR_EXTENSION_NOT_PRESENT;
    }
    VkHeadlessSurfaceCreateInfoEXT info{};
    info.sType = VK_STRUCTURE_TYPE_HEADLESS_SURFACE_CREATE_INFO_EXT;
    ++library().surfacesMade;
    fakeDesktop().madeSurface = true;
    return create(instance, &info, allocator, surface);
}
