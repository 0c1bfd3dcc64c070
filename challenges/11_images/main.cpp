#include "07_commands/clear.hpp"
#include "09_frame_loop/frame_loop.hpp"
#include "11_images/transfer.hpp"
#include "challenge/panel.hpp"
#include "common/program.hpp"

#include <algorithm>
#include <cmath>

using namespace steps;

namespace {

constexpr std::uint32_t skinSide = 64;
constexpr std::uint32_t border = 16;

/// A golden frame with a red stud in each corner, around a blue diamond. x and y count from the middle.
Color skinColor(float x, float y) {
    if (std::min(x, y) > 16 && std::hypot(x - 24, y - 24) < 6) {
        return {0.8f, 0.03f, 0.03f};
    }
    if (std::max(x, y) > 16) {
        const float shine = 1 - std::abs(std::max(x, y) - 24) / 9;
        return {0.9f * shine, 0.55f * shine, 0.1f * shine};
    }
    return x + y < 12 ? Color{0.03f, 0.15f, 0.45f} : Color{0.02f, 0.06f, 0.2f};
}

Image createSkin(const Gpu& gpu) {
    std::vector<std::byte> pixels;
    const auto fromMiddle = [](std::uint32_t at) { return std::abs(static_cast<float>(at) - 31.5f); };
    for (std::uint32_t index = 0; index < skinSide * skinSide; ++index) {
        const Color color = skinColor(fromMiddle(index % skinSide), fromMiddle(index / skinSide));
        for (const float light : {color.red, color.green, color.blue, 1.0f}) {
            pixels.push_back(std::byte{encodeSrgb(light)});
        }
    }
    Image image = createImage(
        gpu, {.extent = {.width = skinSide, .height = skinSide},
              .usage = vk::ImageUsageFlagBits::eTransferSrc | vk::ImageUsageFlagBits::eTransferDst});
    uploadLayer(gpu, image, 0, pixels, blitSource);
    return image;
}

/// The left, top, width and height are shares of the window's.
void drawPanel(const Frame& frame, const Skin& skin, double left, double top, double width, double height) {
    // The panel must land on top of what has been drawn.
    const vk::MemoryBarrier2 writtenThenWritten{
        .srcStageMask = vk::PipelineStageFlagBits2::eClear | vk::PipelineStageFlagBits2::eBlit,
        .srcAccessMask = vk::AccessFlagBits2::eTransferWrite,
        .dstStageMask = blitTarget.stages,
        .dstAccessMask = blitTarget.access,
    };
    recordBarrier(frame.commands, writtenThenWritten);
    const vk::Rect2D area{
        .offset = {.x = static_cast<std::int32_t>(left * frame.extent.width),
                   .y = static_cast<std::int32_t>(top * frame.extent.height)},
        .extent = {.width = std::max(static_cast<std::uint32_t>(width * frame.extent.width), 2 * border),
                   .height = std::max(static_cast<std::uint32_t>(height * frame.extent.height), 2 * border)},
    };
    recordPanel(frame.commands, skin, {.target = frame.image, .targetExtent = frame.extent, .area = area});
}

void run(const Options& options, Findings& findings) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    const FrameLoopSettings settings{
        .swapchain = {.usage = vk::ImageUsageFlagBits::eTransferDst},
        .use = {.stages = vk::PipelineStageFlagBits2::eClear | blitTarget.stages,
                .access = blitTarget.access,
                .layout = blitTarget.layout},
        .frameLimit = options.frames,
    };
    FrameLoop loop{gpu, window, settings};
    const Image image = createSkin(gpu);
    requireBlit(gpu, image.format, loop.format());
    const Skin skin{.image = image, .border = border};
    const auto draw = [&](const Frame& frame) {
        const double swing = std::sin(frame.seconds);
        recordClear(frame.commands, frame.image, night);
        drawPanel(frame, skin, 0.3, 0.25, 0.55 + 0.3 * swing, 0.6 - 0.3 * swing);
        drawPanel(frame, skin, -0.1 + 0.2 * swing, -0.1 + 0.2 * swing, 0.5, 0.5);
    };
    loop.run({.draw = draw});
}

} // namespace

int main(int argc, char** argv) {
    return Program{.summary = "Draws panels of any size from one small picture."}.run(argc, argv, run);
}
