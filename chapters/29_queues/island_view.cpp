#include "29_queues/island_view.hpp"

#include "29_queues/landscape.hpp"
#include "shaders/island_tile.frag.h"

namespace steps {
namespace {

/// The tiles' deepest water under the sun, so that the sea goes on where they end.
constexpr Color openSea{.red = 0.0048f, .green = 0.0428f, .blue = 0.1301f};

} // namespace

IslandView::IslandView(const Gpu& gpu, const Island& island, vk::Format targetFormat, std::size_t slots)
    : gpu_{gpu}, island_{island}, depthFormat_{chooseDepthFormat(gpu)},
      renderer_{gpu, slots, tileCount, {island.setLayout()}} {
    GraphicsPipelineBuilder builder = solidPipeline(shaders::islandTileFrag, targetFormat);
    builder.depthStencil = nearestWins;
    builder.depthFormat = depthFormat_;
    pipeline_ = builder.build(gpu, renderer_.layout());
}

void IslandView::resize(vk::Extent2D extent) {
    depth_.emplace(createDepthBuffer(gpu_, depthFormat_, extent));
}

void IslandView::begin(const Frame& frame, const OrbitCamera& camera, std::uint64_t arrived) {
    beginRendering(frame, openSea, depth_.value());
    frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline_);
    renderer_.setView(frame, camera);
    island_.draw(frame, renderer_, arrived);
}

} // namespace steps
