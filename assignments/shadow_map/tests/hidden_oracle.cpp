#include "oracle.hpp"

#include "../program/yards.hpp"
#include "shared/viewer.hpp"

#include <algorithm>

namespace steps::test {
namespace {

struct Range {
    double least = 0;
    double most = 0;
};

class SunlitYard {
public:
    SunlitYard(const Yard& yard, double seconds)
        : yard_{yard}, sun_{yard.sunAt(seconds)}, texel_{2.0 * yard.reach / yard.mapSide} {
        for (const Block& block : yard.blocks) {
            boxes_.push_back(
                {toVec(block.center), toVec(block.size), toVec(block.color), block.angle, toVec(block.axis)});
        }
        for (std::uint32_t row = 0; row < yard.mapSide; ++row) {
            for (std::uint32_t column = 0; column < yard.mapSide; ++column) {
                heights_.push_back(heightsAround(column + 0.5, row + 0.5));
            }
        }
    }

    /// Of the colors that the brief allows, the nearest to `actual`.
    [[nodiscard]] Vec lightAlong(const Ray& ray, Vec actual) const {
        const std::optional<Hit> hit = hitNearest(ray, boxes_);
        if (!hit) {
            return {clearSky.red, clearSky.green, clearSky.blue};
        }
        const double facing = std::max(0.0, dot(hit->normal, toVec(sun_.toward)));
        const Range share =
            sunShare(ray.from + hit->depth * ray.along + (yard_.softness + 1) * texel_ * hit->normal);
        const double seen = dot(actual, hit->color) / dot(hit->color, hit->color);
        return std::clamp(seen, 0.2 + 0.8 * facing * share.least, 0.2 + 0.8 * facing * share.most) *
               hit->color;
    }

private:
    /// How far toward the sun the nearest surface is, within a sixteenth of a texel: corners may be rounded
    /// by that.
    [[nodiscard]] Range heightsAround(double x, double y) const {
        Range heights{.least = 1e9, .most = -1e9};
        for (const double down : {-0.0625, 0.0, 0.0625}) {
            for (const double across : {-0.0625, 0.0, 0.0625}) {
                const Vec place = ((x + across) * texel_ - yard_.reach) * toVec(sun_.right) +
                                  ((y + down) * texel_ - yard_.reach) * toVec(sun_.up);
                const std::optional<Hit> hit =
                    hitNearest({place + yard_.depth * toVec(sun_.toward), -1 * toVec(sun_.toward)}, boxes_);
                const double height = hit ? yard_.depth - hit->depth : -yard_.depth;
                heights = {std::min(heights.least, height), std::max(heights.most, height)};
            }
        }
        return heights;
    }

    [[nodiscard]] Range lets(double column, double row, double height) const {
        if (std::min(column, row) < 0 || std::max(column, row) >= yard_.mapSide) {
            return {1, 1};
        }
        // Several steps of a 16-bit depth.
        constexpr double rounding = 0.002;
        const Range& blocker = heights_[static_cast<std::size_t>(row * yard_.mapSide + column)];
        return {height > blocker.most + rounding ? 1.0 : 0.0, height > blocker.least - rounding ? 1.0 : 0.0};
    }

    [[nodiscard]] Range sunShare(Vec point) const {
        const double width = std::max<double>(yard_.softness, 1e-6);
        const double left = (dot(point, toVec(sun_.right)) + yard_.reach) / texel_ - width / 2;
        const double bottom = (dot(point, toVec(sun_.up)) + yard_.reach) / texel_ - width / 2;
        const auto covered = [width](double start, double cell) {
            return std::clamp((cell + 1 - start) / width, 0.0, 1.0) -
                   std::clamp((cell - start) / width, 0.0, 1.0);
        };
        Range share;
        for (int index = 0; index < 25; ++index) {
            const auto [up, across] = std::div(index, 5);
            const double column = std::floor(left) + across;
            const double row = std::floor(bottom) + up;
            const double weight = covered(left, column) * covered(bottom, row);
            const Range open = lets(column, row, dot(point, toVec(sun_.toward)));
            share = {share.least + weight * open.least, share.most + weight * open.most};
        }
        return share;
    }

    Yard yard_;
    Sun sun_;
    double texel_;
    std::vector<Box> boxes_;
    std::vector<Range> heights_;
};

} // namespace

Scene expectedYard(const Shot& shot, std::uint32_t seed, const Picture& actual) {
    const Yard yard = makeYard(shot.scene, seed);
    return [&actual, viewer = toViewer(yard.camera),
            lit = SunlitYard{yard, secondsAt(static_cast<int>(shot.frames))}](double x, double y) {
        return lit.lightAlong(viewer.rayThrough(actual, x, y), lightAt(actual, x, y));
    };
}

} // namespace steps::test
