// Chapter 06 made the choices that are safe on every display. These use what a particular display offers.
#pragma once

#include "06_swapchain/choices.hpp"

namespace steps {

// [begin pacing]
struct Pacing {
    /// Whether the frame rate is limited to the display's refresh rate.
    bool vsync = true;
    /// Whether a new frame may replace the old one in the middle of a refresh, which shows as a tear.
    bool tearing = false;

    bool operator==(const Pacing&) const = default;
};
// [end pacing]

/// The mode for this pacing, or the nearest that there is. It never tears unless that was allowed.
vk::PresentModeKHR choosePacedMode(std::span<const vk::PresentModeKHR> available, Pacing pacing);

// [begin encoding]
/// How linear colors are encoded in the swapchain image. card.frag has the same values.
enum class Encoding : std::uint32_t { srgbByFormat, srgbByShader, hdr10 };

struct EncodedFormat {
    vk::SurfaceFormatKHR format;
    Encoding encoding = Encoding::srgbByFormat;
};
// [end encoding]

/// A surface format with the wanted encoding. If there is none, it is chapter 06's choice, with the encoding
/// that this needs.
EncodedFormat chooseEncodedFormat(std::span<const vk::SurfaceFormatKHR> available, Encoding wanted);

/// The instance extension that color spaces other than sRGB belong to. Empty where there is none.
std::vector<const char*> colorSpaceExtensions();

/// The transform's rotation in clockwise quarter turns, from 0 to 3. It is 0 for a mirrored transform too.
std::uint32_t quarterTurnsOf(vk::SurfaceTransformFlagBitsKHR transform);

/// Changes the plan to pre-rotation, in which we rotate the picture ourselves. It does nothing unless the
/// display is rotated, and the surface accepts images of the rotated size.
void planPreRotation(SwapchainPlan& plan, const vk::SurfaceCapabilitiesKHR& capabilities);

/// A composite alpha mode that allows transparency, or nothing if the surface can only be opaque.
std::optional<vk::CompositeAlphaFlagBitsKHR> chooseTransparency(vk::CompositeAlphaFlagsKHR supported);

/// Call it before the Window is made.
void askForTransparentWindow();

} // namespace steps
