#include "oracle.hpp"

#include "../program/islands.hpp"
#include "oracles/sampling.hpp"
#include "shared/viewer.hpp"

#include <algorithm>

namespace steps::test {
namespace {

/// Each level comes straight from the first, so no rounding adds up.
Picture makeLevel(const Picture& map, std::uint32_t number) {
    Picture level{.width = std::max(map.width >> number, 1u), .height = std::max(map.height >> number, 1u)};
    const std::uint32_t across = map.width / level.width;
    const std::uint32_t down = map.height / level.height;
    for (std::uint32_t index = 0; index < level.width * level.height; ++index) {
        Vec light;
        int road = 0;
        for (std::uint32_t covered = 0; covered < across * down; ++covered) {
            const std::uint32_t x = index % level.width * across + covered % across;
            const std::uint32_t y = index / level.width * down + covered / across;
            light = light + 1.0 / (across * down) * lightAt(map, x, y);
            road = std::max(road, pixelAt(map, x, y).alpha);
        }
        const Pixel texel = srgbPixel(light.x, light.y, light.z);
        for (const int channel : {texel.red, texel.green, texel.blue, road}) {
            level.bytes.push_back(static_cast<std::uint8_t>(channel));
        }
    }
    return level;
}

class Landscape {
public:
    explicit Landscape(Terrain terrain)
        : terrain_{std::move(terrain)}, peak_{std::ranges::max(terrain_.heights)} {
        do {
            levels_.push_back(makeLevel(terrain_.map, static_cast<std::uint32_t>(levels_.size())));
        } while (levels_.back().width * levels_.back().height > 1);
    }

    [[nodiscard]] Vec lightAlong(const Ray& ray) const {
        // Between two crossings of the grid's lines and diagonals, the ray is over one flat triangle.
        const Vec from = 1 / static_cast<double>(terrain_.spacing) * ray.from;
        const Vec along = 1 / static_cast<double>(terrain_.spacing) * ray.along;
        const auto clearance = [&](double depth) {
            const Vec place = from + depth * along;
            return ray.from.y + depth * ray.along.y - blend(place, &Landscape::pointAt).y;
        };
        for (double depth = (peak_ + 0.01 - ray.from.y) / ray.along.y; ray.along.y < 0;) {
            const Vec place = from + depth * along;
            const double step = std::min({toNextLine(place.x, along.x), toNextLine(place.z, along.z),
                                          toNextLine(place.x + place.z, along.x + along.z)});
            if (const double after = clearance(depth + step); after <= 0) {
                const double hit = depth + step * clearance(depth) / (clearance(depth) - after);
                return paint(from + hit * along, hit * length(ray.along));
            }
            depth += step;
        }
        return sea;
    }

private:
    static constexpr Vec sea{openSea.red, openSea.green, openSea.blue};

    static double toNextLine(double at, double speed) {
        const double line = speed > 0 ? std::floor(at + 1e-9) + 1 : std::ceil(at - 1e-9) - 1;
        return speed == 0 ? 1e9 : (line - at) / speed;
    }

    [[nodiscard]] Vec pointAt(double i, double j) const {
        const auto column = static_cast<std::size_t>(std::clamp(i, 0.0, terrain_.columns - 1.0));
        const auto row = static_cast<std::size_t>(std::clamp(j, 0.0, terrain_.rows - 1.0));
        return {i * terrain_.spacing, terrain_.heights[row * terrain_.columns + column],
                j * terrain_.spacing};
    }

    [[nodiscard]] Vec normalAt(double i, double j) const {
        return unit(cross(pointAt(i, j + 1) - pointAt(i, j - 1), pointAt(i + 1, j) - pointAt(i - 1, j)));
    }

    /// Interpolates over the triangle under `place`, which is counted in cells.
    [[nodiscard]] Vec blend(Vec place, Vec (Landscape::*at)(double, double) const) const {
        const double i = std::floor(place.x);
        const double j = std::floor(place.z);
        const double s = place.x - i;
        const double t = place.z - j;
        if (s + t <= 1) {
            return (1 - s - t) * (this->*at)(i, j) + s * (this->*at)(i + 1, j) + t * (this->*at)(i, j + 1);
        }
        return (s + t - 1) * (this->*at)(i + 1, j + 1) + (1 - t) * (this->*at)(i + 1, j) +
               (1 - s) * (this->*at)(i, j + 1);
    }

    [[nodiscard]] Vec paint(Vec place, double distance) const {
        const double u = place.x / (terrain_.columns - 1);
        const double v = place.z / (terrain_.rows - 1);
        if (std::min(u, v) < 0 || std::max(u, v) > 1) {
            return sea;
        }
        const double level = std::clamp(std::log2(distance / terrain_.detailDistance), 0.0,
                                        static_cast<double>(levels_.size() - 1));
        const Texel fine = sample(levels_[static_cast<std::size_t>(level)], u, v, {.linear = true});
        const Texel coarse =
            sample(levels_[static_cast<std::size_t>(std::ceil(level))], u, v, {.linear = true});
        const double share = level - std::floor(level);
        const Vec ground = mix(mix(fine.light, coarse.light, share), {0.6, 0.4, 0.2},
                               std::lerp(fine.alpha, coarse.alpha, share));
        const double snow = std::clamp(blend(place, &Landscape::pointAt).y - terrain_.snowLine, 0.0, 1.0);
        const double sunlight =
            std::max(0.0, dot(unit(blend(place, &Landscape::normalAt)), toVec(terrain_.sun)));
        return (terrain_.ambient + (1 - terrain_.ambient) * sunlight) * mix(ground, gray(1), snow);
    }

    Terrain terrain_;
    double peak_;
    std::vector<Picture> levels_;
};

} // namespace

Scene expectedTerrain(const Shot& shot, std::uint32_t seed, const Picture& actual) {
    const Terrain terrain = makeTerrain(shot.scene, seed);
    return [&actual, viewer = toViewer(terrain.camera), landscape = Landscape{terrain}](double x, double y) {
        return landscape.lightAlong(viewer.rayThrough(actual, x, y));
    };
}

} // namespace steps::test
