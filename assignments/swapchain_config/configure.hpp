// What you are given, and the function that you write. This copy is for reading: the course uses its own.
#pragma once

#include "06_swapchain/choices.hpp"
#include "shared/not_written.hpp"

namespace steps {

/// What matters most about when frames appear.
enum class Pacing { smooth, punctual, responsive, fastest };

/// A game's video settings, and the window that it has.
struct Wishes {
    vk::Extent2D windowPixels;
    /// The program cannot run without these usages.
    vk::ImageUsageFlags requiredUsage;
    /// It does without any of these that the surface lacks.
    vk::ImageUsageFlags optionalUsage;
    bool hdr = false;
    /// Whether the desktop should show through the window.
    bool transparent = false;
    /// Whether the program can draw its pictures already turned or mirrored for the display.
    bool drawsTurned = false;
    Pacing pacing = Pacing::smooth;
    /// How many bytes all the images together should take, at most.
    vk::DeviceSize memoryBudget = 1 << 30;
};

/// The best swapchain for these wishes, as README.md defines it, or nothing where there can be none.
std::optional<SwapchainPlan> configure(const SurfaceSupport& surface, const QueuePlan& families,
                                       const Wishes& wishes);

} // namespace steps
