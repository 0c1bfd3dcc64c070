#include "03_surface/c_api.h"

#include "common/c/clock.h"
#include "common/c/numbers.h"

// GLFW declares its Vulkan functions only where Vulkan's header came first. It needs no OpenGL header.
#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

/// X11 keeps a window's size in 16 bits. Chapter 04 also checks the size against the GPU's own limit.
enum { largestWindowSide = 32767 };

static int toSide(uint32_t length) {
    return (int)smaller(length, largestWindowSide);
}

static const char* lastGlfwError(void) {
    const char* description = NULL;
    glfwGetError(&description);
    return description != NULL ? description : "GLFW gave no reason";
}

static void closeOnEscape(GLFWwindow* window, int key, int scancode, int action, int modifiers) {
    (void)scancode;
    (void)modifiers;
    if (key == GLFW_KEY_ESCAPE && action == GLFW_PRESS) {
        glfwSetWindowShouldClose(window, GLFW_TRUE);
    }
}

bool hasArea(VkExtent2D size) {
    return size.width > 0 && size.height > 0;
}

bool sameSize(VkExtent2D a, VkExtent2D b) {
    return a.width == b.width && a.height == b.height;
}

// [begin window-units]
VkExtent2D toWindowUnits(VkExtent2D pixels, VkExtent2D units, VkExtent2D covered) {
    const uint64_t width = (uint64_t)pixels.width * units.width / covered.width;
    const uint64_t height = (uint64_t)pixels.height * units.height / covered.height;
    return (VkExtent2D){.width = larger(1, (uint32_t)width), .height = larger(1, (uint32_t)height)};
}
// [end window-units]

Window createWindow(const Options* options) {
    Window window = {.headlessSize = options->size};
    if (options->headless) {
        return window;
    }
    // [begin open]
    if (glfwInit() == GLFW_TRUE) {
        // By default GLFW sets the window up for OpenGL, and then Vulkan cannot use it.
        glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
        glfwWindowHint(GLFW_VISIBLE, GLFW_FALSE);
        window.handle = glfwCreateWindow(toSide(options->size.width), toSide(options->size.height),
                                         options->programName, NULL, NULL);
    }
    if (window.handle == NULL) {
        fail(exitFailed, "cannot open a window (%s). Pass --headless to run without one.", lastGlfwError());
    }
    glfwSetKeyCallback(window.handle, closeOnEscape);
    // [end open]

    // [begin fit]
    // The size is meant in pixels, but GLFW took it as window units, which differ on a high-DPI screen.
    const VkExtent2D covered = pixelSize(&window);
    if (hasArea(covered) && !sameSize(covered, unitSize(&window))) {
        const VkExtent2D units = toWindowUnits(options->size, unitSize(&window), covered);
        glfwSetWindowSize(window.handle, toSide(units.width), toSide(units.height));
    }
    // [end fit]
    return window;
}

// [begin close]
void destroyWindow(const Window* window) {
    if (window->handle != NULL) {
        glfwDestroyWindow(window->handle);
        glfwTerminate();
    }
}
// [end close]

// [begin extensions]
NameList requiredExtensions(const Window* window) {
    NameList extensions = {0};
    if (window->handle == NULL) {
        addName(&extensions, VK_KHR_SURFACE_EXTENSION_NAME);
        addName(&extensions, VK_EXT_HEADLESS_SURFACE_EXTENSION_NAME);
        return extensions;
    }
    uint32_t count = 0;
    const char** names = glfwGetRequiredInstanceExtensions(&count);
    if (names == NULL) {
        fail(exitFailed, "no Vulkan driver can draw in this display's windows. %s", driverAdvice);
    }
    for (uint32_t index = 0; index < count; ++index) {
        addName(&extensions, names[index]);
    }
    return extensions;
}
// [end extensions]

// [begin surface]
VkSurfaceKHR createSurface(const Window* window, VkInstance instance) {
    VkSurfaceKHR surface = VK_NULL_HANDLE;
    if (window->handle == NULL) {
        const PFN_vkCreateHeadlessSurfaceEXT createHeadless =
            (PFN_vkCreateHeadlessSurfaceEXT)loadFunction(instance, "vkCreateHeadlessSurfaceEXT");
        const VkHeadlessSurfaceCreateInfoEXT createInfo = {
            .sType = VK_STRUCTURE_TYPE_HEADLESS_SURFACE_CREATE_INFO_EXT,
        };
        check(createHeadless(instance, &createInfo, NULL, &surface), "vkCreateHeadlessSurfaceEXT");
    } else if (glfwCreateWindowSurface(instance, window->handle, NULL, &surface) != VK_SUCCESS) {
        fail(exitFailed, "cannot make a surface for the window (%s). Pass --headless to run without one.",
             lastGlfwError());
    }
    // GLFW has created the surface, but the caller has to destroy it.
    return surface;
}
// [end surface]

void showWindow(const Window* window) {
    if (window->handle != NULL) {
        glfwShowWindow(window->handle);
    }
}

// [begin sizes]
VkExtent2D unitSize(const Window* window) {
    if (window->handle == NULL) {
        return window->headlessSize;
    }
    int width = 0;
    int height = 0;
    glfwGetWindowSize(window->handle, &width, &height);
    return (VkExtent2D){.width = (uint32_t)width, .height = (uint32_t)height};
}

VkExtent2D pixelSize(const Window* window) {
    if (window->handle == NULL) {
        return window->headlessSize;
    }
    int width = 0;
    int height = 0;
    // A minimized window reports 0x0 on Windows, but its old size on X11.
    if (glfwGetWindowAttrib(window->handle, GLFW_ICONIFIED) == GLFW_FALSE) {
        glfwGetFramebufferSize(window->handle, &width, &height);
    }
    return (VkExtent2D){.width = (uint32_t)width, .height = (uint32_t)height};
}
// [end sizes]

// [begin events]
bool isOpen(const Window* window) {
    return window->handle == NULL || glfwWindowShouldClose(window->handle) == GLFW_FALSE;
}

void pollEvents(const Window* window) {
    if (window->handle != NULL) {
        glfwPollEvents();
    }
}

void waitForEvents(const Window* window) {
    // The wait has a time-out, because some surfaces change their size without sending an event.
    const uint32_t milliseconds = 100;
    if (window->handle != NULL) {
        glfwWaitEventsTimeout(milliseconds / 1000.0);
    } else {
        sleepMilliseconds(milliseconds);
    }
}
// [end events]
