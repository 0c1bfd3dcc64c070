#include "capture/shown_picture.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <utility>

namespace steps::simulator {
namespace {

using Rgb = std::array<double, 3>;

/// Where red, green and blue lie in a pixel.
struct Layout {
    std::array<int, 3> shifts{};
    std::uint64_t maximum = 0;
};
constexpr std::uint64_t halfFloat = 0xFFFF;

Layout layoutOf(VkFormat format) {
    switch (format) {
    case VK_FORMAT_R8G8B8A8_SRGB:
    case VK_FORMAT_R8G8B8A8_UNORM:
    case VK_FORMAT_A8B8G8R8_SRGB_PACK32:
    case VK_FORMAT_A8B8G8R8_UNORM_PACK32:
        return {{0, 8, 16}, 255};
    case VK_FORMAT_B8G8R8A8_SRGB:
    case VK_FORMAT_B8G8R8A8_UNORM:
        return {{16, 8, 0}, 255};
    case VK_FORMAT_A2B10G10R10_UNORM_PACK32:
        return {{0, 10, 20}, 1023};
    case VK_FORMAT_A2R10G10B10_UNORM_PACK32:
        return {{20, 10, 0}, 1023};
    case VK_FORMAT_R16G16B16A16_SFLOAT:
        return {{0, 16, 32}, halfFloat};
    default:
        return {};
    }
}

double fromHalf(std::uint64_t bits) {
    const auto exponent = static_cast<int>((bits >> 10) & 31);
    const auto fraction = static_cast<double>(bits & 1023);
    const double size =
        exponent == 0 ? std::ldexp(fraction, -24) : std::ldexp(fraction + 1024, exponent - 25);
    return (bits & 0x8000) != 0 ? -size : size;
}

double toSrgb(double light) {
    return light <= 0.0031308 ? 12.92 * light : 1.055 * std::pow(light, 1 / 2.4) - 0.055;
}

/// SMPTE ST 2084, with the reference white of ITU-R BT.2408 (203 cd/m²) as 1.
double fromPq(double signal) {
    const double power = std::pow(std::max(signal, 0.0), 1 / 78.84375);
    return std::pow(std::max(power - 0.8359375, 0.0) / (18.8515625 - 18.6875 * power), 1 / 0.1593017578125) *
           10000 / 203;
}

/// In sRGB's own color space, the display takes the stored values as they are, whatever the format is called.
Rgb inSrgb(Rgb color, VkColorSpaceKHR space) {
    if (space == VK_COLOR_SPACE_HDR10_ST2084_EXT) {
        const Rgb wide{fromPq(color[0]), fromPq(color[1]), fromPq(color[2])};
        color = {1.6605 * wide[0] - 0.5876 * wide[1] - 0.0728 * wide[2],
                 -0.1246 * wide[0] + 1.1329 * wide[1] - 0.0083 * wide[2],
                 -0.0182 * wide[0] - 0.1006 * wide[1] + 1.1187 * wide[2]};
    } else if (space != VK_COLOR_SPACE_EXTENDED_SRGB_LINEAR_EXT) {
        return color;
    }
    return {toSrgb(color[0]), toSrgb(color[1]), toSrgb(color[2])};
}

/// Which stored pixel lies at a point of the window. The program has turned its picture clockwise.
std::size_t storedPixelAt(const FrameFormat& frame, double across, double down) {
    for (unsigned turn = frame.transform;
         turn > VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR && turn <= VK_SURFACE_TRANSFORM_ROTATE_270_BIT_KHR;
         turn >>= 1) {
        down = std::exchange(across, 1 - down);
    }
    return static_cast<std::size_t>(down * frame.extent.height) * frame.extent.width +
           static_cast<std::size_t>(across * frame.extent.width);
}

} // namespace

std::size_t pixelSizeOf(VkFormat format) {
    const std::uint64_t maximum = layoutOf(format).maximum;
    return maximum == 0 ? 0 : maximum == halfFloat ? 8 : 4;
}

Picture shownPicture(const FrameFormat& frame, std::span<const std::uint8_t> stored) {
    const bool sideways = (frame.transform & (VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR |
                                              VK_SURFACE_TRANSFORM_ROTATE_270_BIT_KHR)) != 0;
    const VkExtent2D upright = sideways ? VkExtent2D{frame.extent.height, frame.extent.width} : frame.extent;
    const VkExtent2D size = frame.window.width > 0 ? frame.window : upright;
    Picture picture{.width = size.width,
                    .height = size.height,
                    .bytes = std::vector<std::uint8_t>(std::size_t{4} * size.width * size.height, 255)};

    const Layout layout = layoutOf(frame.format);
    const std::size_t pixelSize = pixelSizeOf(frame.format);
    std::uint8_t* out = picture.bytes.data();
    for (std::uint32_t y = 0; y < size.height; ++y) {
        for (std::uint32_t x = 0; x < size.width; ++x, out += 4) {
            std::uint64_t pixel = 0;
            std::memcpy(&pixel,
                        stored.data() +
                            pixelSize * storedPixelAt(frame, (x + 0.5) / size.width, (y + 0.5) / size.height),
                        pixelSize);
            Rgb color{};
            for (std::size_t channel = 0; channel < 3; ++channel) {
                const std::uint64_t bits = (pixel >> layout.shifts[channel]) & layout.maximum;
                color[channel] = layout.maximum == halfFloat
                                     ? fromHalf(bits)
                                     : static_cast<double>(bits) / static_cast<double>(layout.maximum);
            }
            color = inSrgb(color, frame.colorSpace);
            for (std::size_t channel = 0; channel < 3; ++channel) {
                out[channel] =
                    static_cast<std::uint8_t>(std::lround(std::clamp(color[channel], 0.0, 1.0) * 255));
            }
        }
    }
    return picture;
}

} // namespace steps::simulator
