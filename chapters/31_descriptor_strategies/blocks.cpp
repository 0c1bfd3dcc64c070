#include "31_descriptor_strategies/blocks.hpp"

#include "common/color.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace steps {

std::vector<Block> stackBlocks(std::uint32_t count) {
    const auto perRing = std::max(16u, static_cast<std::uint32_t>(std::lround(std::sqrt(count * 8.0 / 3))));
    const float side = 15.0f / static_cast<float>(perRing);
    std::vector<Block> blocks;
    blocks.reserve(count);
    for (std::uint32_t index = 0; index < count; ++index) {
        const std::uint32_t ring = index / perRing;
        // Each ring is turned by half a block, as bricks are laid.
        const double angle = glm::two_pi<double>() * (index + 0.5 * ring) / perRing;
        const glm::vec2 outward{std::sin(angle), std::cos(angle)};
        blocks.push_back({.center = {3 * outward.x, (ring + 0.5) * side, 3 * outward.y},
                          .side = side,
                          .outward = outward,
                          .picture = pictureOf(index)});
    }
    return blocks;
}

Picture paintTile(std::uint32_t number) {
    constexpr int reach = 6;
    constexpr Color cream{.red = 0.95f, .green = 0.9f, .blue = 0.75f};
    const Color glaze = rainbow(0.381966 * number);
    const std::array palette{glaze, cream, glaze, Color{glaze.red / 6, glaze.green / 6, glaze.blue / 6}};

    Picture tile{.width = 2 * reach + 1, .height = 2 * reach + 1};
    for (int y = -reach; y <= reach; ++y) {
        for (int x = -reach; x <= reach; ++x) {
            // One eighth of the square is mirrored into the rest.
            const std::uint32_t out = std::max(std::abs(x), std::abs(y));
            const std::uint32_t aside = std::min(std::abs(x), std::abs(y));
            const std::uint32_t band = (out * (2 + number % 3) + aside * (number % 7) + number) / 3;
            const Color color = out == reach ? glaze : palette[band % palette.size()];
            tile.bytes.insert(tile.bytes.end(),
                              {encodeSrgb(color.red), encodeSrgb(color.green), encodeSrgb(color.blue), 255});
        }
    }
    return tile;
}

} // namespace steps
