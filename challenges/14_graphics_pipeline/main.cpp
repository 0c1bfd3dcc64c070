#include "07_commands/clear.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "challenge/pyramids.hpp"
#include "common/program.hpp"

#include <cmath>

using namespace steps;

namespace {

/// Fills the frame from the row `shore` down.
void drawLake(const Frame& frame, std::uint32_t shore) {
    const vk::ClearAttachment water{
        .aspectMask = vk::ImageAspectFlagBits::eColor,
        .clearValue = toClearColor({.red = 0.02f, .green = 0.06f, .blue = 0.16f}),
    };
    const vk::Rect2D lake{
        .offset = {.y = static_cast<std::int32_t>(shore)},
        .extent = {.width = frame.extent.width, .height = frame.extent.height - shore},
    };
    frame.commands.clearAttachments(water, vk::ClearRect{.rect = lake, .layerCount = 1});
}

/// `place` and `size` are shares of the frame's width and height.
void drawWithReflection(const Frame& frame, const Pyramids& pyramids, std::uint32_t shore, double place,
                        float size) {
    const float height = size * static_cast<float>(frame.extent.height);
    const double middle = (place + 0.2 * size * std::sin(frame.seconds / 2)) * frame.extent.width;
    const Sprite pyramid{
        .left = static_cast<float>(middle) - height,
        .top = static_cast<float>(shore) - height,
        .width = 2 * height,
        .height = height,
        .clip = {.extent = frame.extent},
    };
    pyramids.draw(frame, pyramid);

    // Each strip of the reflection is moved sideways by its own amount.
    const std::uint32_t rows = 2 + frame.extent.height / 200;
    for (std::uint32_t down = 0; down < static_cast<std::uint32_t>(height); down += rows) {
        Sprite strip = pyramid;
        strip.upsideDown = true;
        strip.top = static_cast<float>(shore);
        strip.left += static_cast<float>(0.06 * down * std::sin(0.7 * down / rows - 3 * frame.seconds));
        strip.clip.offset.y = static_cast<std::int32_t>(shore + down);
        strip.clip.extent.height = rows;
        pyramids.draw(frame, strip);
    }
}

void run(const Options& options, Findings& findings) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = options.frames}};
    const Pyramids pyramids{gpu, loop.format()};
    const auto draw = [&](const Frame& frame) {
        const std::uint32_t shore = frame.extent.height * 3 / 5;
        beginRendering(frame.commands, frame.view, frame.extent, {.red = 0.1f, .green = 0.16f, .blue = 0.4f});
        drawLake(frame, shore);
        drawWithReflection(frame, pyramids, shore, 0.1, 0.25f);
        drawWithReflection(frame, pyramids, shore, 0.85, 0.33f);
        drawWithReflection(frame, pyramids, shore, 0.45, 0.48f);
        frame.commands.endRendering();
    };
    loop.run({.draw = draw});
}

} // namespace

int main(int argc, char** argv) {
    return Program{.summary = "Draws pyramids, and their reflections in a lake."}.run(argc, argv, run);
}
