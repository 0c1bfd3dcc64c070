#include "06_swapchain/pixel.hpp"

#include "common/error.hpp"

#include <fmt/format.h>

#include <array>
#include <bit>

namespace steps {

// [begin pack]
std::uint32_t packPixel(Color color, vk::Format format) {
    using Bytes = std::array<std::uint8_t, 4>;
    const std::uint8_t red = encodeSrgb(color.red);
    const std::uint8_t green = encodeSrgb(color.green);
    const std::uint8_t blue = encodeSrgb(color.blue);
    switch (format) {
    case vk::Format::eB8G8R8A8Srgb:
    case vk::Format::eB8G8R8A8Unorm:
        return std::bit_cast<std::uint32_t>(Bytes{blue, green, red, 255});
    case vk::Format::eR8G8B8A8Srgb:
    case vk::Format::eR8G8B8A8Unorm:
        return std::bit_cast<std::uint32_t>(Bytes{red, green, blue, 255});
    default:
        throw Unsupported{
            fmt::format("this chapter writes 8-bit pixels, and the surface has {}. Try --headless.",
                        vk::to_string(format))};
    }
}
// [end pack]

} // namespace steps
