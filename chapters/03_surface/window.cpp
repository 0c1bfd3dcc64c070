#include "03_surface/window.hpp"

#include "01_instance/instance.hpp"
#include "common/error.hpp"

// [begin include]
// GLFW declares its Vulkan functions only where Vulkan's header came first. It needs no OpenGL header.
#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
// [end include]
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <thread>

namespace steps {
namespace {

/// X11 keeps a window's size in 16 bits. Chapter 04 also checks the size against the GPU's own limit.
constexpr std::uint32_t largestWindowSide = 32767;

int toSide(std::uint32_t length) {
    return static_cast<int>(std::min(length, largestWindowSide));
}

vk::Extent2D toExtent(int width, int height) {
    return {.width = static_cast<std::uint32_t>(width), .height = static_cast<std::uint32_t>(height)};
}

std::string lastGlfwError() {
    const char* description = nullptr;
    glfwGetError(&description);
    return description != nullptr ? description : "GLFW gave no reason";
}

void closeOnEscape(GLFWwindow* window, int key, int /*scancode*/, int action, int /*modifiers*/) {
    if (key == GLFW_KEY_ESCAPE && action == GLFW_PRESS) {
        glfwSetWindowShouldClose(window, GLFW_TRUE);
    }
}

} // namespace

bool hasArea(vk::Extent2D size) {
    return size.width > 0 && size.height > 0;
}

// [begin window-units]
vk::Extent2D toWindowUnits(vk::Extent2D pixels, vk::Extent2D units, vk::Extent2D covered) {
    const auto scale = [](std::uint64_t length, std::uint64_t unitLength, std::uint64_t pixelLength) {
        return std::max(1u, static_cast<std::uint32_t>(length * unitLength / pixelLength));
    };
    return {
        .width = scale(pixels.width, units.width, covered.width),
        .height = scale(pixels.height, units.height, covered.height),
    };
}
// [end window-units]

Window::Window(const Options& options) : headlessSize_{options.size} {
    if (options.headless) {
        return;
    }
    // [begin open]
    if (glfwInit() == GLFW_TRUE) {
        // By default GLFW sets the window up for OpenGL, and then Vulkan cannot use it.
        glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
        glfwWindowHint(GLFW_VISIBLE, GLFW_FALSE);
        handle_ = glfwCreateWindow(toSide(options.size.width), toSide(options.size.height),
                                   options.programName.c_str(), nullptr, nullptr);
    }
    if (handle_ == nullptr) {
        const std::string cause = lastGlfwError();
        glfwTerminate();
        throw Error{fmt::format("cannot open a window ({}). Pass --headless to run without one.", cause)};
    }
    glfwSetKeyCallback(handle_, closeOnEscape);
    // [end open]

    // [begin fit]
    // The size is meant in pixels, but GLFW took it as window units, which differ on a high-DPI screen.
    if (hasArea(pixelSize()) && pixelSize() != unitSize()) {
        const vk::Extent2D units = toWindowUnits(options.size, unitSize(), pixelSize());
        glfwSetWindowSize(handle_, toSide(units.width), toSide(units.height));
    }
    // [end fit]
}

// [begin close]
Window::~Window() {
    if (handle_ != nullptr) {
        glfwDestroyWindow(handle_);
        glfwTerminate();
    }
}
// [end close]

// [begin extensions]
std::vector<const char*> Window::requiredExtensions() const {
    if (handle_ == nullptr) {
        return {VK_KHR_SURFACE_EXTENSION_NAME, VK_EXT_HEADLESS_SURFACE_EXTENSION_NAME};
    }
    std::uint32_t count = 0;
    const char** names = glfwGetRequiredInstanceExtensions(&count);
    if (names == nullptr) {
        throw Error{fmt::format("no Vulkan driver can draw in this display's windows. {}", driverAdvice)};
    }
    return {names, names + count};
}
// [end extensions]

// [begin surface]
vk::raii::SurfaceKHR Window::createSurface(const vk::raii::Instance& instance) const {
    if (handle_ == nullptr) {
        return vk::raii::SurfaceKHR{instance, vk::HeadlessSurfaceCreateInfoEXT{}};
    }
    VkSurfaceKHR surface = VK_NULL_HANDLE;
    if (glfwCreateWindowSurface(*instance, handle_, nullptr, &surface) != VK_SUCCESS) {
        throw Error{
            fmt::format("cannot make a surface for the window ({}). Pass --headless to run without one.",
                        lastGlfwError())};
    }
    // GLFW made it, but we have to destroy it, so an owner takes it over at once.
    return vk::raii::SurfaceKHR{instance, surface};
}
// [end surface]

void Window::show() {
    if (handle_ != nullptr) {
        glfwShowWindow(handle_);
    }
}

// [begin sizes]
vk::Extent2D Window::unitSize() const {
    if (handle_ == nullptr) {
        return headlessSize_;
    }
    int width = 0;
    int height = 0;
    glfwGetWindowSize(handle_, &width, &height);
    return toExtent(width, height);
}

vk::Extent2D Window::pixelSize() const {
    if (handle_ == nullptr) {
        return headlessSize_;
    }
    int width = 0;
    int height = 0;
    // A minimized window reports 0x0 on Windows, but its old size on X11.
    if (glfwGetWindowAttrib(handle_, GLFW_ICONIFIED) == GLFW_FALSE) {
        glfwGetFramebufferSize(handle_, &width, &height);
    }
    return toExtent(width, height);
}
// [end sizes]

// [begin events]
bool Window::isOpen() const {
    return handle_ == nullptr || glfwWindowShouldClose(handle_) == GLFW_FALSE;
}

void Window::pollEvents() {
    if (handle_ != nullptr) {
        glfwPollEvents();
    }
}

void Window::waitForEvents() {
    // The wait has a time-out, because some surfaces change their size without sending an event.
    constexpr std::chrono::duration<double> moment{0.1};
    if (handle_ != nullptr) {
        glfwWaitEventsTimeout(moment.count());
    } else {
        std::this_thread::sleep_for(moment);
    }
}
// [end events]

} // namespace steps
