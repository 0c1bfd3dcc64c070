#include "07_commands/clear.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "challenge/tile_cache.hpp"
#include "common/program.hpp"

using namespace steps;

namespace {

constexpr std::uint32_t columns = 8;
constexpr std::uint32_t rows = 5;

/// Each row changes four frames after the one above it.
std::uint64_t versionOf(std::uint32_t tile, std::uint64_t frame) {
    return (frame + 39 - std::uint64_t{4} * (tile / columns)) / 40;
}

/// Three rectangles, each within the last.
void drawTile(const vk::raii::CommandBuffer& commands, vk::Extent2D extent, std::uint32_t tile,
              std::uint64_t version) {
    const vk::Extent2D cell{extent.width / columns, extent.height / rows};
    for (std::uint32_t ring = 0; ring < 3 && cell.width >= 8 && cell.height >= 8; ++ring) {
        const std::uint32_t left = 1 + ring * cell.width / 7;
        const std::uint32_t top = 1 + ring * cell.height / 7;
        const vk::Rect2D area{
            .offset = {static_cast<std::int32_t>(tile % columns * cell.width + left),
                       static_cast<std::int32_t>(tile / columns * cell.height + top)},
            .extent = {cell.width - 2 * left, cell.height - 2 * top},
        };
        const Color color =
            rainbow(0.3 * static_cast<double>(version) + 0.03 * (tile % columns) + 0.1 * ring);
        const vk::ClearAttachment paint{.aspectMask = vk::ImageAspectFlagBits::eColor,
                                        .clearValue = toClearColor(color)};
        commands.clearAttachments(paint, vk::ClearRect{.rect = area, .layerCount = 1});
    }
}

void run(const Options& options, Findings& findings) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = options.frames}};
    const TargetFormats formats{.color = loop.format(), .depth = chooseDepthFormat(gpu)};
    std::optional<Attachment> depth;
    std::optional<TileCache> cache;
    std::vector<std::uint64_t> versions(std::size_t{columns} * rows);

    const auto resize = [&](vk::Extent2D extent) {
        depth.emplace(createDepthBuffer(gpu, formats.depth, extent));
        // The tiles' places are part of their recordings.
        cache.emplace(gpu, formats, loop.framesInFlight(), columns * rows, /*threadCount=*/4);
    };
    const auto draw = [&](const Frame& frame) {
        for (std::uint32_t tile = 0; tile < versions.size(); ++tile) {
            versions[tile] = versionOf(tile, loop.framesPresented());
        }
        const auto recordTile = [&](const vk::raii::CommandBuffer& commands, std::uint32_t tile) {
            drawTile(commands, frame.extent, tile, versions[tile]);
        };
        const std::vector<vk::CommandBuffer> tiles = cache.value().update(frame.slot, versions, recordTile);
        beginRenderingForSecondaries(frame, night, depth.value());
        frame.commands.executeCommands(tiles);
        frame.commands.endRendering();
    };
    loop.run({.resize = resize, .draw = draw});
}

} // namespace

int main(int argc, char** argv) {
    return Program{.summary = "Draws a mosaic, and records only the tiles that have changed."}.run(argc, argv,
                                                                                                   run);
}
