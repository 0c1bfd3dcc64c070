// Preloaded into a program, this takes the place of GLFW. Its one window is a headless surface of the
// simulator, and its user does what STEPS_WINDOW_SCRIPT says: see window_script.hpp.
//
// A function that is not here reaches the real GLFW, which was never initialized, and so returns 0 or does
// nothing.
#define GLFW_INCLUDE_NONE
#define GLFW_INCLUDE_VULKAN
#include <GLFW/glfw3.h>

#include <array>
#include <chrono>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <string>
#include <thread>
#include <utility>

struct GLFWwindow {
    int clientApi = GLFW_OPENGL_API;
    int resizable = GLFW_TRUE;
    int width = 0;
    int height = 0;
    int shouldClose = GLFW_FALSE;
    void* userPointer = nullptr;
    GLFWwindowsizefun onSize = nullptr;
    GLFWframebuffersizefun onFramebufferSize = nullptr;
    VkInstance instance = VK_NULL_HANDLE;
    VkSurfaceKHR surface = VK_NULL_HANDLE;
};

namespace {

std::string variable(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr ? value : "";
}

struct Desktop {
    int closeAfter = 0;
    int pixelsPerUnit = 1;
    int firstWidth = 0;
    int firstHeight = 0;
    int newWidth = 0;
    int newHeight = 0;
    bool followsSurface = false;

    bool initialized = false;
    GLFWwindow hints;
    GLFWwindow window;
    /// The number of frames that had been presented when the program last handled events.
    int framesAtLastEvents = -1;
    std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();

    Desktop() {
        std::istringstream{variable("STEPS_WINDOW_SCRIPT")} >> closeAfter >> pixelsPerUnit >> firstWidth >>
            firstHeight >> newWidth >> newHeight >> followsSurface;
    }
};

Desktop& desktop() {
    static Desktop state;
    return state;
}

/// The program presents without telling GLFW, so only the simulator's trace knows.
int framesPresented() {
    std::ifstream trace{variable("VKSTEPS_TRACE")};
    int count = 0;
    for (std::string line; std::getline(trace, line);) {
        count +=
            line.starts_with(R"({"call":"vkQueuePresentKHR")") && line.find("VK_ERROR") == std::string::npos
                ? 1
                : 0;
    }
    return count;
}

template <typename Number>
void give(Number* place, Number value) {
    if (place != nullptr) {
        *place = value;
    }
}

VkResult createSurface(VkInstance instance, const VkAllocationCallbacks* allocator, VkSurfaceKHR* surface) {
    const auto create = reinterpret_cast<PFN_vkCreateHeadlessSurfaceEXT>(
        vkGetInstanceProcAddr(instance, "vkCreateHeadlessSurfaceEXT"));
    const VkHeadlessSurfaceCreateInfoEXT info{.sType = VK_STRUCTURE_TYPE_HEADLESS_SURFACE_CREATE_INFO_EXT};
    return create != nullptr ? create(instance, &info, allocator, surface) : VK_ERROR_EXTENSION_NOT_PRESENT;
}

/// As on X11, the window keeps its size while the surface has no area.
void followSurface(GLFWwindow& window) {
    std::uint32_t count = 1;
    VkPhysicalDevice gpu = VK_NULL_HANDLE;
    vkEnumeratePhysicalDevices(window.instance, &count, &gpu);
    VkSurfaceCapabilitiesKHR capabilities{};
    vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu, window.surface, &capabilities);
    if (const auto [width, height] = capabilities.currentExtent; width != UINT32_MAX && height != 0) {
        glfwSetWindowSize(&window, static_cast<int>(width), static_cast<int>(height));
    }
}

} // namespace

int glfwInit() {
    desktop().initialized = true;
    return GLFW_TRUE;
}

void glfwTerminate() {
    desktop().initialized = false;
    desktop().window = {};
}

int glfwGetError(const char** description) {
    give<const char*>(description, nullptr);
    return GLFW_NO_ERROR;
}

GLFWerrorfun glfwSetErrorCallback(GLFWerrorfun /*callback*/) {
    return nullptr;
}

double glfwGetTime() {
    return std::chrono::duration<double>{std::chrono::steady_clock::now() - desktop().start}.count();
}

void glfwWindowHint(int hint, int value) {
    if (hint == GLFW_CLIENT_API) {
        desktop().hints.clientApi = value;
    } else if (hint == GLFW_RESIZABLE) {
        desktop().hints.resizable = value;
    }
}

GLFWwindow* glfwCreateWindow(int width, int height, const char* /*title*/, GLFWmonitor* /*monitor*/,
                             GLFWwindow* /*share*/) {
    if (!desktop().initialized || width <= 0 || height <= 0) {
        return nullptr;
    }
    desktop().window = desktop().hints;
    const bool isTiled = desktop().firstWidth > 0;
    glfwSetWindowSize(&desktop().window, isTiled ? desktop().firstWidth : width,
                      isTiled ? desktop().firstHeight : height);
    return &desktop().window;
}

void glfwDestroyWindow(GLFWwindow* /*window*/) {
    desktop().window = {};
}

void glfwSetWindowUserPointer(GLFWwindow* window, void* pointer) {
    window->userPointer = pointer;
}

void* glfwGetWindowUserPointer(GLFWwindow* window) {
    return window->userPointer;
}

GLFWwindowsizefun glfwSetWindowSizeCallback(GLFWwindow* window, GLFWwindowsizefun callback) {
    return std::exchange(window->onSize, callback);
}

GLFWframebuffersizefun glfwSetFramebufferSizeCallback(GLFWwindow* window, GLFWframebuffersizefun callback) {
    return std::exchange(window->onFramebufferSize, callback);
}

void glfwSetWindowSize(GLFWwindow* window, int width, int height) {
    if (window->width == width && window->height == height) {
        return;
    }
    window->width = width;
    window->height = height;
    if (window->onSize != nullptr) {
        window->onSize(window, width, height);
    }
    if (window->onFramebufferSize != nullptr) {
        window->onFramebufferSize(window, width * desktop().pixelsPerUnit, height * desktop().pixelsPerUnit);
    }
}

void glfwGetWindowSize(GLFWwindow* window, int* width, int* height) {
    give(width, window->width);
    give(height, window->height);
}

void glfwGetFramebufferSize(GLFWwindow* window, int* width, int* height) {
    give(width, window->width * desktop().pixelsPerUnit);
    give(height, window->height * desktop().pixelsPerUnit);
}

void glfwGetWindowContentScale(GLFWwindow* /*window*/, float* xscale, float* yscale) {
    give(xscale, static_cast<float>(desktop().pixelsPerUnit));
    give(yscale, static_cast<float>(desktop().pixelsPerUnit));
}

int glfwGetWindowAttrib(GLFWwindow* window, int attrib) {
    if (attrib == GLFW_RESIZABLE) {
        return window->resizable;
    }
    return attrib == GLFW_VISIBLE || attrib == GLFW_FOCUSED ? GLFW_TRUE : GLFW_FALSE;
}

/// A program may handle events before a frame or after it, and either way stops after the same one.
int glfwWindowShouldClose(GLFWwindow* window) {
    const bool isClosed =
        framesPresented() >= desktop().closeAfter && desktop().framesAtLastEvents + 1 >= desktop().closeAfter;
    return isClosed ? GLFW_TRUE : window->shouldClose;
}

void glfwSetWindowShouldClose(GLFWwindow* window, int value) {
    window->shouldClose = value;
}

void glfwPollEvents() {
    Desktop& user = desktop();
    user.framesAtLastEvents = framesPresented();
    // After the last frame, the program may have destroyed its surface.
    if (user.window.surface == VK_NULL_HANDLE || user.framesAtLastEvents >= user.closeAfter) {
        return;
    }
    if (user.followsSurface) {
        followSurface(user.window);
    } else if (user.newWidth > 0 && user.framesAtLastEvents > 0 && user.window.resizable == GLFW_TRUE) {
        glfwSetWindowSize(&user.window, user.newWidth, user.newHeight);
    }
}

void glfwWaitEvents() {
    std::this_thread::sleep_for(std::chrono::milliseconds{1});
    glfwPollEvents();
}

void glfwWaitEventsTimeout(double /*timeout*/) {
    glfwWaitEvents();
}

int glfwVulkanSupported() {
    return desktop().initialized ? GLFW_TRUE : GLFW_FALSE;
}

const char** glfwGetRequiredInstanceExtensions(uint32_t* count) {
    static std::array<const char*, 2> names{VK_KHR_SURFACE_EXTENSION_NAME,
                                            VK_EXT_HEADLESS_SURFACE_EXTENSION_NAME};
    *count = desktop().initialized ? static_cast<uint32_t>(names.size()) : 0;
    return desktop().initialized ? names.data() : nullptr;
}

GLFWvkproc glfwGetInstanceProcAddress(VkInstance instance, const char* procname) {
    return vkGetInstanceProcAddr(instance, procname);
}

int glfwGetPhysicalDevicePresentationSupport(VkInstance instance, VkPhysicalDevice device,
                                             uint32_t queuefamily) {
    VkBool32 supported = VK_FALSE;
    if (VkSurfaceKHR surface = VK_NULL_HANDLE; createSurface(instance, nullptr, &surface) == VK_SUCCESS) {
        vkGetPhysicalDeviceSurfaceSupportKHR(device, queuefamily, surface, &supported);
        vkDestroySurfaceKHR(instance, surface, nullptr);
    }
    return supported == VK_TRUE ? GLFW_TRUE : GLFW_FALSE;
}

VkResult glfwCreateWindowSurface(VkInstance instance, GLFWwindow* window,
                                 const VkAllocationCallbacks* allocator, VkSurfaceKHR* surface) {
    *surface = VK_NULL_HANDLE;
    if (window->clientApi != GLFW_NO_API) {
        return VK_ERROR_NATIVE_WINDOW_IN_USE_KHR;
    }
    const VkResult result = createSurface(instance, allocator, surface);
    window->instance = instance;
    window->surface = *surface;
    return result;
}
