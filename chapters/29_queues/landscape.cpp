#include "29_queues/landscape.hpp"

#include "28_events/noise.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace steps {
namespace {

/// sRGB, from 0 to 255.
using Paint = std::array<float, 3>;

struct Season {
    Paint meadow;
    Paint forest;
    float snowLine = 0;
};

constexpr std::array<Season, 4> seasons{{
    {.meadow = {126, 176, 72}, .forest = {38, 110, 58}, .snowLine = 0.8f},
    {.meadow = {214, 168, 70}, .forest = {184, 72, 36}, .snowLine = 0.62f},
    {.meadow = {226, 234, 244}, .forest = {96, 128, 132}, .snowLine = 0.36f},
    {.meadow = {160, 208, 96}, .forest = {236, 156, 188}, .snowLine = 0.55f},
}};

/// Random hills from 0 to 1, about one unit apart.
float noiseAt(float x, float z) {
    static const std::vector<NoiseCell> cells = makeNoise();
    const auto wrapped = [](float at) {
        return static_cast<std::size_t>(std::lround(std::floor(at))) % noiseSide;
    };
    const auto blend = [](float from, float to, float at) {
        const float share = at - std::floor(at);
        return from + share * share * (3 - 2 * share) * (to - from);
    };
    const NoiseCell& corners = cells[wrapped(z) * noiseSide + wrapped(x)];
    return blend(blend(corners[0], corners[1], x), blend(corners[2], corners[3], x), z);
}

/// Below 0 under the sea.
float groundAt(float x, float z) {
    const float hills = 0.56f * noiseAt(1.1f * x + 14, 1.1f * z + 19) + 0.28f * noiseAt(2.3f * z, 2.3f * x) +
                        0.16f * noiseAt(5.1f * x, 5.1f * z);
    // It all sinks toward the edge of the tiles.
    const float outward = (x * x + z * z) / 6.2f;
    const float rise = std::max(1 - outward * outward, 0.0f) * (hills - 0.06f) - 0.25f;
    return rise > 0 ? rise * (0.4f + 2.7f * rise) : rise;
}

Paint paintAt(float x, float z, const Season& season) {
    Paint paint{16, 62, 112};
    // Covers what is there, more and more as `value` goes from `from` to `to`.
    const auto cover = [&](const Paint& top, float value, float from, float to) {
        const float share = std::clamp((value - from) / (to - from), 0.0f, 1.0f);
        for (std::size_t channel = 0; channel < paint.size(); ++channel) {
            paint[channel] += share * (top[channel] - paint[channel]);
        }
    };
    const float ground = groundAt(x, z);
    cover({56, 178, 190}, ground, -0.22f, 0);
    cover({236, 218, 164}, ground, -0.012f, 0);
    if (ground > 0) {
        const float speckle = noiseAt(26 * x, 26 * z);
        cover(season.meadow, ground, 0.012f, 0.03f);
        cover(season.forest, std::min(noiseAt(4 * x + 9, 4 * z), 9 * ground) + 0.3f * speckle, 0.62f, 0.72f);
        cover({136, 124, 116}, ground + 0.12f * speckle, 0.42f, 0.5f);
        cover({250, 250, 255}, ground + 0.12f * speckle, season.snowLine, season.snowLine + 0.04f);
    }
    return paint;
}

} // namespace

glm::vec2 tileCorner(std::uint32_t tile) {
    return glm::vec2{tile % tilesAcross, tile / tilesAcross} - tilesAcross / 2.0f;
}

float heightAt(float x, float z) {
    return std::max(groundAt(x, z), 0.0f);
}

glm::vec3 normalAt(float x, float z) {
    constexpr float step = 0.03f;
    return glm::normalize(glm::vec3{heightAt(x - step, z) - heightAt(x + step, z), 2 * step,
                                    heightAt(x, z - step) - heightAt(x, z + step)});
}

void paintTile(std::uint32_t tile, std::uint64_t season, std::span<std::byte> pixels) {
    const glm::vec2 corner = tileCorner(tile);
    const auto center = [](std::uint32_t texel) { return (static_cast<float>(texel) + 0.5f) / tileTexels; };
    std::size_t next = 0;
    for (std::uint32_t row = 0; row < tileTexels; ++row) {
        for (std::uint32_t column = 0; column < tileTexels; ++column) {
            for (const float channel : paintAt(corner.x + center(column), corner.y + center(row),
                                               seasons[season % seasons.size()])) {
                pixels[next++] = static_cast<std::byte>(std::lround(channel));
            }
            pixels[next++] = std::byte{255};
        }
    }
}

} // namespace steps
