#include "08_synchronization/transition.hpp"
#include "11_images/transfer.hpp"
#include "20_mipmaps/floor.hpp"
#include "challenge/blur.hpp"
#include "common/program.hpp"

#include <array>

using namespace steps;

namespace {

constexpr std::array<std::uint32_t, 4> stepsOfQuarters{0, 2, 3, 5};

/// From the top left, row by row.
vk::Rect2D quarterOf(vk::Extent2D extent, std::uint32_t quarter) {
    const glm::uvec2 size{extent.width, extent.height};
    const glm::uvec2 cell{quarter % 2, quarter / 2};
    const glm::uvec2 low = cell * size / 2u;
    const glm::uvec2 high = (cell + 1u) * size / 2u;
    return {.offset = {.x = static_cast<std::int32_t>(low.x), .y = static_cast<std::int32_t>(low.y)},
            .extent = {.width = high.x - low.x, .height = high.y - low.y}};
}

void drawQuarters(const Frame& frame, const Image& sharp, const Image& blurred) {
    for (std::uint32_t quarter = 0; quarter < stepsOfQuarters.size(); ++quarter) {
        // Level 0 must not be overwritten while the last quarter's blit still reads it.
        constexpr ImageUse shown{.stages = blitSource.stages};
        recordBarrier(frame.commands, transition(*blurred.handle, layerRange(0), shown, blitTarget));
        recordBlit(frame.commands,
                   {.source = sharp, .target = *blurred.handle, .area = {.extent = blurred.extent}});
        recordBlur(frame.commands, blurred, stepsOfQuarters[quarter]);

        const vk::Rect2D area = quarterOf(frame.extent, quarter);
        if (hasArea(area.extent)) {
            recordBlit(
                frame.commands,
                {.source = blurred, .target = frame.image, .area = area, .filter = vk::Filter::eLinear});
        }
    }
}

void run(const Options& options, Findings& findings) {
    using enum vk::ImageUsageFlagBits;
    Window window{options};
    const Gpu gpu{options, findings, &window};
    FrameLoop loop{
        gpu, window, {.swapchain = {.usage = eTransferDst}, .use = blitTarget, .frameLimit = options.frames}};

    const Picture tiles = paintTiles();
    ImageRequest request{.extent = {.width = tiles.width, .height = tiles.height},
                         .usage = eTransferSrc | eTransferDst};
    requireBlit(gpu, request.format, loop.format());
    const Image sharp = createImage(gpu, request);
    uploadLayer(gpu, sharp, 0, std::as_bytes(std::span{tiles.bytes}), blitSource);
    request.levels = levelCount(request.extent);
    const Image blurred = createImage(gpu, request);

    loop.run({.draw = [&](const Frame& frame) { drawQuarters(frame, sharp, blurred); }});
}

} // namespace

int main(int argc, char** argv) {
    return Program{.summary = "Shows a picture sharp, and blurred ever more."}.run(argc, argv, run);
}
