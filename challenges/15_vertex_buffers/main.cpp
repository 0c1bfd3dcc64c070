#include "14_graphics_pipeline/rendering.hpp"
#include "15_vertex_buffers/field.hpp"
#include "challenge/lines.hpp"
#include "common/program.hpp"

#include <cmath>

using namespace steps;

namespace {

constexpr std::uint32_t ribbonCount = 3;
constexpr std::uint32_t ribbonLength = 900;

/// Each ribbon is the path of a pen on a small wheel that rolls around a large one.
std::vector<LinePoint> traceRibbons() {
    std::vector<LinePoint> points;
    points.reserve(std::size_t{ribbonCount} * ribbonLength);
    for (std::uint32_t ribbon = 0; ribbon < ribbonCount; ++ribbon) {
        for (std::uint32_t index = 0; index < ribbonLength; ++index) {
            const double turns = index / (ribbonLength - 1.0);
            const double large = glm::two_pi<double>() * (turns + ribbon / 15.0);
            const double small = glm::two_pi<double>() * (ribbon / 15.0 - 4 * turns);
            const glm::dvec2 place = 0.37 * glm::dvec2{std::cos(large), std::sin(large)} +
                                     0.21 * glm::dvec2{std::cos(small), std::sin(small)};
            points.push_back({
                .position = glm::round(32767.0 * place),
                .color = glm::round(255.0f * toVec4(rainbow(ribbon / 3.0 + 0.3 * glm::length(place)))),
                .width = static_cast<float>(0.04 * glm::length(place)),
            });
        }
    }
    return points;
}

void run(const Options& options, Findings& findings) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = options.frames}};
    const Lines lines{gpu, loop.format(), traceRibbons()};
    const auto draw = [&](const Frame& frame) {
        beginRendering(frame.commands, frame.view, frame.extent, night);
        setSquareViewport(frame.commands, frame.extent);
        const auto count = static_cast<std::uint32_t>(ribbonLength * (1 + std::cos(frame.seconds / 2)) / 2);
        for (std::uint32_t ribbon = 0; ribbon < ribbonCount; ++ribbon) {
            lines.draw(frame.commands, ribbon * ribbonLength, count);
        }
        frame.commands.endRendering();
    };
    loop.run({.draw = draw});
}

} // namespace

int main(int argc, char** argv) {
    return Program{.summary = "Draws thick lines from a buffer of points."}.run(argc, argv, run);
}
