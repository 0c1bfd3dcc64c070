// Decides whether a swapchain still fits its surface.
#pragma once

#include "display/surface.hpp"
#include "display/swapchain.hpp"

namespace steps::simulator {

/// Sets the fit of a swapchain that has just been made with this extent.
void judgeNewFit(const Device& device, Surface& surface, Swapchain& swapchain, VkExtent2D extent);
/// Brings the fit up to date, at the start of an acquire or a present, and returns it.
VkResult judgeFit(const Device& device, Swapchain& swapchain, Moment moment);

} // namespace steps::simulator
