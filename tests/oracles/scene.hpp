// Compares a picture with a function that gives the light at any point of it.
#pragma once

#include "oracles/vec.hpp"
#include "support/pictures.hpp"

namespace steps::test {

/// In pixels from the top left corner, so the first pixel's center is at 0.5, 0.5.
using Scene = std::function<Vec(double x, double y)>;

/// What Vulkan leaves to the GPU.
struct Slack {
    /// How far what is drawn may be from its exact place, in pixels. Corners may be rounded to a sixteenth.
    double reach = 0.125;
    /// How far any channel may be off, out of 255.
    int channel = 1;
};

/// Every pixel is judged. Each channel has to lie within the range that the scene has near the pixel's
/// center.
Verdict matchesScene(const Picture& actual, const Scene& scene, const std::string& name, Slack slack = {});

/// For each pixel, the one in that range that is nearest to the picture's own. The picture has to outlive it.
Oracle allowedPixels(const Picture& actual, const Scene& scene, Slack slack);

/// What an sRGB picture holds at a point. A scene gives this for a part that it does not judge.
Vec lightAt(const Picture& picture, double x, double y);

/// The background of most chapters.
constexpr Vec nightLight{0.01, 0.012, 0.03};

/// The color wheel: each channel is the fourth power of a cosine, and their peaks are a third of a turn
/// apart.
Vec hue(double turns);

/// With --frames, the first frame is drawn at time 0, and there are 60 to a second.
inline double secondsAt(int frame) {
    return (frame - 1) / 60.0;
}

/// 0 below `low`, 1 above `high`, and a smooth rise between, as in GLSL.
double smoothStep(double low, double high, double value);

} // namespace steps::test
