#include "oracle.hpp"

#include "../program/galleries.hpp"
#include "shared/viewer.hpp"

#include <algorithm>

namespace steps::test {
namespace {

Vec tone(Vec light) {
    return {light.x / (1 + light.x), light.y / (1 + light.y), light.z / (1 + light.z)};
}

Vec lesser(Vec a, Vec b) {
    return {std::min(a.x, b.x), std::min(a.y, b.y), std::min(a.z, b.z)};
}

Vec greater(Vec a, Vec b) {
    return {std::max(a.x, b.x), std::max(a.y, b.y), std::max(a.z, b.z)};
}

std::optional<Hit> hitBlock(const Ray& ray, const Block& block) {
    return hitBox(
        ray, {toVec(block.center), toVec(block.size), toVec(block.color), block.angle, toVec(block.axis)});
}

class LitGallery {
public:
    LitGallery(Gallery gallery, double seconds) : gallery_{std::move(gallery)} {
        gallery_.lamps = gallery_.lampsAt(seconds);
        const Vec eye = toViewer(gallery_.camera).eye();
        std::ranges::sort(gallery_.panes, std::greater{},
                          [eye](const Block& pane) { return length(toVec(pane.center) - eye); });
    }

    /// Of the colors that the brief allows, the nearest to `actual`. A GPU may round corners, so a depth may
    /// put a point off its face, by `play` for each unit from the eye. A lamp that grazes the face shows
    /// that.
    [[nodiscard]] Vec colorAlong(const Ray& ray, double play, Vec actual) const {
        const Block* nearest = nullptr;
        Hit solid{.depth = 1e30};
        for (const Block& block : gallery_.blocks) {
            if (const std::optional<Hit> hit = hitBlock(ray, block); hit && hit->depth < solid.depth) {
                nearest = &block;
                solid = *hit;
            }
        }
        Vec least = tone(ambientLight * Vec{backdrop.red, backdrop.green, backdrop.blue});
        Vec most = least;
        if (nearest != nullptr) {
            const auto colorAt = [&](double lift) {
                const Sums sums = sumLamps(ray, solid, nearest->shininess, lift * solid.depth);
                return tone(solid.color * (gray(ambientLight) + sums.diffuse) +
                            nearest->gloss * sums.highlight);
            };
            const Vec below = colorAt(-play);
            const Vec above = colorAt(play);
            least = lesser(below, above);
            most = greater(below, above);
        }
        for (const Block& pane : gallery_.panes) {
            if (const std::optional<Hit> hit = hitBlock(ray, pane); hit && hit->depth < solid.depth) {
                const Vec own = pane.opacity * hit->color +
                                tone(pane.gloss * sumLamps(ray, *hit, pane.shininess, 0).highlight);
                least = lesser(own + (1 - pane.opacity) * least, gray(1));
                most = lesser(own + (1 - pane.opacity) * most, gray(1));
            }
        }
        return greater(least, lesser(actual, most));
    }

private:
    struct Sums {
        Vec diffuse;
        Vec highlight;
    };

    [[nodiscard]] Sums sumLamps(const Ray& ray, const Hit& hit, double shininess, double lift) const {
        const Vec point = ray.from + hit.depth * ray.along + lift * hit.normal;
        Sums sums;
        for (const Lamp& lamp : gallery_.lamps) {
            const Vec toLamp = toVec(lamp.position) - point;
            if (dot(toLamp, toLamp) >= lamp.reach * lamp.reach || dot(hit.normal, toLamp) <= 0) {
                continue;
            }
            const double nearness = 1 - length(toLamp) / lamp.reach;
            const Vec arriving = nearness * nearness * dot(hit.normal, unit(toLamp)) * toVec(lamp.color);
            const double aligned = std::max(0.0, dot(hit.normal, unit(unit(toLamp) - unit(ray.along))));
            sums.diffuse = sums.diffuse + arriving;
            sums.highlight = sums.highlight + shininess / 8 * std::pow(aligned, shininess) * arriving;
        }
        return sums;
    }

    Gallery gallery_;
};

} // namespace

Scene expectedGallery(const Shot& shot, std::uint32_t seed, const Picture& actual) {
    const Gallery gallery = makeGallery(shot.scene, seed);
    const Viewer viewer = toViewer(gallery.camera);
    const double sixteenth =
        length(viewer.rayThrough(actual, 0.0625, 0).along - viewer.rayThrough(actual, 0, 0).along);
    return [&actual, viewer, sixteenth,
            lit = LitGallery{gallery, secondsAt(static_cast<int>(shot.frames))}](double x, double y) {
        return lit.colorAlong(viewer.rayThrough(actual, x, y), sixteenth, lightAt(actual, x, y));
    };
}

} // namespace steps::test
