#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "challenge/set_cache.hpp"
#include "common/program.hpp"
#include "shaders/fullscreen.vert.h"
#include "shaders/tiled_wall.frag.h"

#include <fmt/format.h>

#include <algorithm>

using namespace steps;

namespace {

/// In pixels, as in tiled_wall.frag.
constexpr std::uint32_t tileSide = 52;

void run(const Options& options, Findings& findings, std::uint32_t hold) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = options.frames}};
    std::vector<Texture> pictures;
    pictures.reserve(pictureCount);
    for (std::uint32_t number = 0; number < pictureCount; ++number) {
        pictures.push_back(createTexture(gpu, paintTile(number), vk::Format::eR8G8B8A8Srgb));
    }
    SetCache cache{gpu, loop.framesInFlight()};
    const vk::raii::PipelineLayout layout = createPipelineLayout(gpu, std::array{cache.layout()});
    GraphicsPipelineBuilder builder;
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::fullscreenVert);
    builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::tiledWallFrag);
    builder.addColorAttachment(loop.format());
    const vk::raii::Pipeline pipeline = builder.build(gpu, *layout);

    const auto draw = [&](const Frame& frame) {
        cache.beginFrame();
        beginRendering(frame.commands, frame.view, frame.extent, night);
        setViewportAndScissor(frame.commands, frame.extent);
        frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline);
        const std::uint64_t first = loop.framesPresented() / std::max(hold, 1u);
        for (std::uint32_t y = 0; y < frame.extent.height; y += tileSide) {
            for (std::uint32_t x = 0; x < frame.extent.width; x += tileSide) {
                const Texture& picture = pictures[(first + (x + y) / tileSide % 6) % pictureCount];
                frame.commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout, 0,
                                                  cache.setFor(*picture.view), {});
                const vk::Rect2D tile{
                    .offset = {static_cast<std::int32_t>(x), static_cast<std::int32_t>(y)},
                    .extent = {std::min(tileSide, frame.extent.width - x),
                               std::min(tileSide, frame.extent.height - y)},
                };
                frame.commands.setScissor(0, tile);
                frame.commands.draw(3, 1, 0, 0);
            }
        }
        frame.commands.endRendering();
    };
    loop.run({.draw = draw});
    fmt::print("The cache has {} sets.\n", cache.setCount());
}

} // namespace

int main(int argc, char** argv) {
    std::uint32_t hold = 30;
    const Program program{
        .summary = "Draws a wall of changing tiles, through a cache of descriptor sets.",
        .flags = {{"--hold", &hold, "Frames until the bands move on (default 30)"}},
    };
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, hold); });
}
