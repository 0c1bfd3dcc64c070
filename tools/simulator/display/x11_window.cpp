#include "display/x11_window.hpp"

#ifdef STEPS_HAS_XCB
#include <xcb/xcb.h>
#endif

#include <cstdlib>

namespace steps::simulator {

#ifdef STEPS_HAS_XCB

std::unique_ptr<X11Window> X11Window::open(std::uint32_t id) {
    auto window = std::make_unique<X11Window>(xcb_connect(nullptr, nullptr), id);
    return window->size() ? std::move(window) : nullptr;
}

X11Window::~X11Window() {
    xcb_disconnect(connection_);
}

std::optional<VkExtent2D> X11Window::size() const {
    xcb_generic_error_t* error = nullptr;
    xcb_get_geometry_reply_t* reply =
        xcb_get_geometry_reply(connection_, xcb_get_geometry(connection_, id_), &error);
    const auto extent =
        reply != nullptr ? std::optional{VkExtent2D{reply->width, reply->height}} : std::nullopt;
    std::free(reply);
    std::free(error);
    return extent;
}

void X11Window::resize(VkExtent2D size) const {
    const std::uint32_t values[] = {size.width, size.height};
    std::free(xcb_request_check(
        connection_, xcb_configure_window_checked(
                         connection_, id_, XCB_CONFIG_WINDOW_WIDTH | XCB_CONFIG_WINDOW_HEIGHT, values)));
}

#else

std::unique_ptr<X11Window> X11Window::open(std::uint32_t) {
    return nullptr;
}

X11Window::~X11Window() {
    static_cast<void>(connection_);
    static_cast<void>(id_);
}

std::optional<VkExtent2D> X11Window::size() const {
    return std::nullopt;
}

void X11Window::resize(VkExtent2D) const {}

#endif

} // namespace steps::simulator
