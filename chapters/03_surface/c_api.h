#pragma once

#include "02_validation/c_api.h"
#include "common/c/options.h"

bool hasArea(VkExtent2D size);
bool sameSize(VkExtent2D a, VkExtent2D b);

/// Converts `pixels` to window units. The scale comes from a window of size `units` that covers `covered`
/// pixels.
VkExtent2D toWindowUnits(VkExtent2D pixels, VkExtent2D units, VkExtent2D covered);

// [begin class]
/// The program's one GLFW window or, in a headless run, only a size.
typedef struct Window {
    /// Null in a headless run.
    struct GLFWwindow* handle;
    VkExtent2D headlessSize;
} Window;

Window createWindow(const Options* options);
/// Call it last: the window has to outlive its surface and all that is made from that.
void destroyWindow(const Window* window);

/// The instance extensions that createSurface() needs.
NameList requiredExtensions(const Window* window);
/// End its life with vkDestroySurfaceKHR.
VkSurfaceKHR createSurface(const Window* window, VkInstance instance);

/// A window starts hidden, so that none flashes up if the start-up fails.
void showWindow(const Window* window);

/// The size in window units, in which the mouse's position is given too.
VkExtent2D unitSize(const Window* window);
/// The size in pixels, which is the size to draw at. It is 0x0 while the window is minimized.
VkExtent2D pixelSize(const Window* window);

bool isOpen(const Window* window);
void pollEvents(const Window* window);
/// Sleeps until something happens to the window, or a moment has passed.
void waitForEvents(const Window* window);
// [end class]
