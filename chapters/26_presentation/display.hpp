// Chapter 06 made the choices that are always safe. These make the most of a display.
#pragma once

#include "06_swapchain/choices.hpp"

namespace steps {

// [begin pacing]
struct Pacing {
    /// Whether the display's refresh holds the program back.
    bool vsync = true;
    /// Whether a frame may take over in the middle of a refresh.
    bool tearing = false;

    bool operator==(const Pacing&) const = default;
};
// [end pacing]

/// The mode for this pacing, or the nearest that there is. It never tears unless that was allowed.
vk::PresentModeKHR choosePacedMode(std::span<const vk::PresentModeKHR> available, Pacing pacing);

// [begin encoding]
/// How amounts of light become the numbers in the image. card.frag has the same numbers.
enum class Encoding : std::uint32_t { srgbByFormat, srgbByShader, hdr10 };

struct EncodedFormat {
    vk::SurfaceFormatKHR format;
    Encoding encoding = Encoding::srgbByFormat;
};
// [end encoding]

/// One with the wanted encoding, or else chapter 06's choice, with the encoding that it needs.
EncodedFormat chooseEncodedFormat(std::span<const vk::SurfaceFormatKHR> available, Encoding wanted);

/// The instance extension that color spaces other than sRGB belong to. Empty where there is none.
std::vector<const char*> colorSpaceExtensions();

/// Clockwise, from 0 to 3. It is 0 for a mirrored transform too.
std::uint32_t quarterTurnsOf(vk::SurfaceTransformFlagBitsKHR transform);

/// Promises to draw the picture already turned, where the display is turned and takes images of that shape.
void planPreRotation(SwapchainPlan& plan, const vk::SurfaceCapabilitiesKHR& capabilities);

/// Nothing where the surface can only be opaque.
std::optional<vk::CompositeAlphaFlagBitsKHR> chooseTransparency(vk::CompositeAlphaFlagsKHR supported);

/// Call it before the Window is made.
void askForTransparentWindow();

} // namespace steps
