#pragma once

#include <vulkan/vulkan_core.h>

#include <memory>
#include <optional>

struct xcb_connection_t;

namespace steps::simulator {

/// Does to a program's window what a user could. It has its own connection, so the program's is left alone.
class X11Window {
public:
    /// Null where the layer was built without XCB, or the window is not on DISPLAY.
    static std::unique_ptr<X11Window> open(std::uint32_t id);

    X11Window(xcb_connection_t* connection, std::uint32_t id) : connection_{connection}, id_{id} {}
    ~X11Window();
    X11Window(const X11Window&) = delete;
    X11Window& operator=(const X11Window&) = delete;

    /// Nothing once the window has been destroyed.
    [[nodiscard]] std::optional<VkExtent2D> size() const;
    /// Returns once the server has done it. A window manager may do it later, or never.
    void resize(VkExtent2D size) const;

private:
    xcb_connection_t* connection_;
    std::uint32_t id_;
};

} // namespace steps::simulator
