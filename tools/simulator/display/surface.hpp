#pragma once

#include "display/restless.hpp"
#include "layer.hpp"
#include "profile/profile.hpp"

namespace steps::simulator {

/// As an extent, this means that the swapchain decides the size.
constexpr std::uint32_t undecided = 0xFFFFFFFF;

/// A headless surface, or a window's under a simulated display.
struct Surface {
    /// The driver's, which a headless surface has none of.
    VkSurfaceKHR real{};
    std::unique_ptr<X11Window> window;
    /// The program has chosen X11 itself, and has not left that to a library that knows Wayland too.
    bool isOnlyForX11 = false;
    /// The one swapchain of this surface that has not been retired, if any.
    VkSwapchainKHR swapchain{};
    /// How many swapchains in a row were made with another size than the surface had.
    int misfits = 0;
    std::uint32_t swapchainsMade = 0;

    /// One thread may ask for the size while another presents. The mutex guards `restless`.
    std::mutex mutex;
    std::unique_ptr<Restless> restless;

    /// As the program is told it.
    [[nodiscard]] VkExtent2D size(VkPhysicalDevice gpu);
    [[nodiscard]] bool hasLostItsWindow() const { return window && !window->size(); }
};

/// Null where the driver answers for the surface.
Surface* findSurface(const Instance& instance, VkSurfaceKHR handle);
/// The defaults, where the profile has no display.
const DisplayProfile& display();

inline bool operator==(VkExtent2D one, VkExtent2D other) {
    return one.width == other.width && one.height == other.height;
}

} // namespace steps::simulator
