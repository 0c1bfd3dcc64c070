#pragma once

#include "common/options.hpp"
#include "common/vulkan.hpp"

#include <vector>

struct GLFWwindow;

namespace steps {

bool hasArea(vk::Extent2D size);

/// Converts `pixels` to window units. The scale comes from a window of size `units` that covers `covered`
/// pixels.
vk::Extent2D toWindowUnits(vk::Extent2D pixels, vk::Extent2D units, vk::Extent2D covered);

// [begin class]
/// The program's one GLFW window or, in a headless run, only a size.
/// Declare it first: it has to outlive its surface and all that is made from that.
class Window {
public:
    explicit Window(const Options& options);
    ~Window();
    Window(const Window&) = delete;
    Window& operator=(const Window&) = delete;

    /// The instance extensions that createSurface() needs.
    [[nodiscard]] std::vector<const char*> requiredExtensions() const;
    [[nodiscard]] vk::raii::SurfaceKHR createSurface(const vk::raii::Instance& instance) const;

    /// A window starts hidden, so that none flashes up if the start-up fails.
    void show();

    /// The size in window units, in which the mouse's position is given too.
    [[nodiscard]] vk::Extent2D unitSize() const;
    /// The size in pixels, which is the size to draw at. It is 0x0 while the window is minimized.
    [[nodiscard]] vk::Extent2D pixelSize() const;

    /// For listening to the mouse and keys, from chapter 17 on. Null in a headless run.
    [[nodiscard]] GLFWwindow* handle() const { return handle_; }

    [[nodiscard]] bool isOpen() const;
    void pollEvents();
    /// Sleeps until something happens to the window, or a moment has passed.
    void waitForEvents();

private:
    GLFWwindow* handle_ = nullptr;
    vk::Extent2D headlessSize_;
};
// [end class]

} // namespace steps
