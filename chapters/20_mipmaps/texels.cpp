#include "20_mipmaps/texels.hpp"

#include "common/error.hpp"
#include "common/glm.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

namespace steps {
namespace {

constexpr vk::Format floatTexels = vk::Format::eR32G32B32A32Sfloat;

Texels blankTexels(vk::Format format, vk::Extent2D extent) {
    if (format != floatTexels && format != vk::Format::eR8G8B8A8Srgb &&
        format != vk::Format::eR8G8B8A8Unorm) {
        throw Error{"the CPU cannot make mip levels in " + vk::to_string(format) + ". See texels.hpp."};
    }
    const std::size_t texelSize = format == floatTexels ? sizeof(glm::vec4) : sizeof(glm::u8vec4);
    return {format, extent, std::vector<std::byte>(texelSize * extent.width * extent.height)};
}

// [begin load]
/// Only the colors are encoded in an sRGB format. Alpha never is.
glm::vec4 decodeTexel(glm::u8vec4 bytes) {
    return {decodeSrgb(bytes.r), decodeSrgb(bytes.g), decodeSrgb(bytes.b), bytes.a / 255.0f};
}

/// What a sampler would give for the texel.
glm::vec4 loadTexel(const Texels& texels, std::size_t index) {
    if (texels.format == floatTexels) {
        glm::vec4 value{};
        std::memcpy(&value, &texels.bytes[index * sizeof(value)], sizeof(value));
        return value;
    }
    glm::u8vec4 bytes{};
    std::memcpy(&bytes, &texels.bytes[index * sizeof(bytes)], sizeof(bytes));
    return texels.format == vk::Format::eR8G8B8A8Srgb ? decodeTexel(bytes) : glm::vec4{bytes} / 255.0f;
}
// [end load]

void storeTexel(Texels& texels, std::size_t index, glm::vec4 value) {
    if (texels.format == floatTexels) {
        std::memcpy(&texels.bytes[index * sizeof(value)], &value, sizeof(value));
        return;
    }
    glm::u8vec4 bytes{glm::round(255.0f * value)};
    if (texels.format == vk::Format::eR8G8B8A8Srgb) {
        bytes = {encodeSrgb(value.r), encodeSrgb(value.g), encodeSrgb(value.b), bytes.a};
    }
    std::memcpy(&texels.bytes[index * sizeof(bytes)], &bytes, sizeof(bytes));
}

// [begin average]
/// The average of the rectangle from `low` to `high`. A texel that is partly inside has a smaller weight.
glm::vec4 averageOver(const Texels& source, glm::dvec2 low, glm::dvec2 high) {
    glm::dvec4 sum{0};
    for (auto y = static_cast<std::uint32_t>(low.y); y < high.y; ++y) {
        for (auto x = static_cast<std::uint32_t>(low.x); x < high.x; ++x) {
            const glm::dvec2 corner{x, y};
            const glm::dvec2 inside = glm::min(corner + 1.0, high) - glm::max(corner, low);
            sum +=
                inside.x * inside.y * glm::dvec4{loadTexel(source, std::size_t{y} * source.extent.width + x)};
        }
    }
    return sum / ((high.x - low.x) * (high.y - low.y));
}
// [end average]

} // namespace

// [begin sizes]
std::uint32_t levelCount(vk::Extent2D extent) {
    // Each level halves the longer side, so there are as many levels as that side has binary digits.
    return static_cast<std::uint32_t>(std::bit_width(std::max(extent.width, extent.height)));
}

vk::Extent2D levelExtent(vk::Extent2D extent, std::uint32_t level) {
    // The shorter side stays at 1 while the longer one goes on shrinking.
    return {.width = std::max(extent.width >> level, 1u), .height = std::max(extent.height >> level, 1u)};
}
// [end sizes]

Texels toTexels(const Picture& picture, vk::Format format) {
    Texels texels = blankTexels(format, {.width = picture.width, .height = picture.height});
    if (format != floatTexels) {
        std::ranges::copy(std::as_bytes(std::span{picture.bytes}), texels.bytes.begin());
        return texels;
    }
    for (std::size_t index = 0; index < picture.bytes.size() / 4; ++index) {
        const std::uint8_t* pixel = &picture.bytes[4 * index];
        storeTexel(texels, index, decodeTexel({pixel[0], pixel[1], pixel[2], pixel[3]}));
    }
    return texels;
}

Texels shrink(const Texels& source) {
    Texels smaller = blankTexels(source.format, levelExtent(source.extent, 1));
    const glm::dvec2 from{source.extent.width, source.extent.height};
    const glm::dvec2 to{smaller.extent.width, smaller.extent.height};
    std::size_t index = 0;
    for (std::uint32_t y = 0; y < smaller.extent.height; ++y) {
        for (std::uint32_t x = 0; x < smaller.extent.width; ++x) {
            // Dividing last keeps the far edge exact, so it never reaches past the source.
            const glm::dvec2 corner{x, y};
            storeTexel(smaller, index++, averageOver(source, corner * from / to, (corner + 1.0) * from / to));
        }
    }
    return smaller;
}

} // namespace steps
