#include "oracles/scene.hpp"

#include "support/srgb.hpp"

#include <algorithm>

namespace steps::test {
namespace {

Pixel toPixel(Vec light) {
    return srgbPixel(light.x, light.y, light.z);
}

/// The pixel in the scene's range that is nearest to `actual`.
Pixel nearestAllowed(const Scene& scene, double x, double y, double reach, int steps, const Pixel& actual) {
    Vec low = scene(x, y);
    Vec high = low;
    for (int down = -steps; down <= steps; ++down) {
        for (int across = -steps; across <= steps; ++across) {
            const Vec light = scene(x + reach * across / steps, y + reach * down / steps);
            low = {std::min(low.x, light.x), std::min(low.y, light.y), std::min(low.z, light.z)};
            high = {std::max(high.x, light.x), std::max(high.y, light.y), std::max(high.z, light.z)};
        }
    }
    const Pixel least = toPixel(low);
    const Pixel most = toPixel(high);
    return {.red = std::clamp(actual.red, least.red, most.red),
            .green = std::clamp(actual.green, least.green, most.green),
            .blue = std::clamp(actual.blue, least.blue, most.blue)};
}

} // namespace

Oracle allowedPixels(const Picture& actual, const Scene& scene, Slack slack) {
    // Once ten have failed, the verdict is plain, and the fine searches would only delay it.
    return [&actual, scene, slack, patience = 10](std::uint32_t column, std::uint32_t row) mutable {
        const Pixel got = pixelAt(actual, column, row);
        const Pixel exact = toPixel(scene(column + 0.5, row + 0.5));
        if (distance(got, exact) <= slack.channel) {
            return exact;
        }
        // A coarse search settles most. It can step over a sliver, or over the very center of a texel.
        Pixel allowed;
        for (int steps = 1; steps <= (patience > 0 ? 64 : 1); steps *= 8) {
            allowed = nearestAllowed(scene, column + 0.5, row + 0.5, slack.reach, steps, got);
            if (distance(got, allowed) <= slack.channel) {
                return allowed;
            }
        }
        --patience;
        return allowed;
    };
}

Verdict matchesScene(const Picture& actual, const Scene& scene, const std::string& name, Slack slack) {
    return matchesOracle(actual, allowedPixels(actual, scene, slack), name, {.channel = slack.channel});
}

Vec lightAt(const Picture& picture, double x, double y) {
    const Pixel pixel = pixelAt(picture, static_cast<std::uint32_t>(std::clamp(x, 0.0, picture.width - 1.0)),
                                static_cast<std::uint32_t>(std::clamp(y, 0.0, picture.height - 1.0)));
    return {lightOf(pixel.red), lightOf(pixel.green), lightOf(pixel.blue)};
}

Vec hue(double turns) {
    const auto light = [turns](int third) {
        return std::pow(std::cos(std::numbers::pi * (turns - third / 3.0)), 4);
    };
    return {light(0), light(1), light(2)};
}

double smoothStep(double low, double high, double value) {
    const double share = std::clamp((value - low) / (high - low), 0.0, 1.0);
    return share * share * (3 - 2 * share);
}

} // namespace steps::test
