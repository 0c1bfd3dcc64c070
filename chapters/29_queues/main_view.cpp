#include "29_queues/main_view.hpp"

#include "12_descriptors/descriptors.hpp"
#include "16_push_constants/constants.hpp"
#include "shaders/fullscreen.vert.h"
#include "shaders/island_inset.frag.h"

#include <algorithm>
#include <cmath>

namespace steps {
namespace {

// As in island_inset.frag.
struct Inset {
    glm::vec2 corner;
    glm::vec2 towardEye;
    float side = 0;
};

vk::Rect2D insetArea(vk::Extent2D frame) {
    const std::uint32_t side = std::max(std::min(frame.width, frame.height) / 3, 1u);
    const std::uint32_t margin = side / 12;
    return {
        .offset = {static_cast<std::int32_t>(frame.width - side - margin), static_cast<std::int32_t>(margin)},
        .extent = {side, side}};
}

} // namespace

MainView::MainView(const Gpu& gpu, const Island& island, vk::Format targetFormat, std::size_t framesInFlight)
    : view_{gpu, island, targetFormat, framesInFlight},
      insetRange_{pushRange(vk::ShaderStageFlagBits::eFragment, 0, sizeof(Inset))},
      // A map's set is laid out as a tile's is.
      insetLayout_{createPipelineLayout(gpu, std::array{island.setLayout()}, std::array{insetRange_})} {
    GraphicsPipelineBuilder builder;
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::fullscreenVert);
    builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::islandInsetFrag);
    builder.addColorAttachment(targetFormat);
    builder.depthFormat = view_.depthFormat();
    inset_ = builder.build(gpu, *insetLayout_);
}

void MainView::record(const Frame& frame, const OrbitCamera& camera, const MinimapImage& map) {
    view_.begin(frame, camera, map.arrived);

    const vk::Rect2D area = insetArea(frame.extent);
    const float yaw = glm::radians(camera.yaw);
    const Inset inset{.corner = {area.offset.x, area.offset.y},
                      .towardEye = {std::sin(yaw), std::cos(yaw)},
                      .side = static_cast<float>(area.extent.width)};
    frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *inset_);
    frame.commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *insetLayout_, 0, map.set, {});
    push(frame.commands, *insetLayout_, insetRange_, bytesOf(inset));
    frame.commands.setScissor(0, area);
    frame.commands.draw(3, 1, 0, 0);
    frame.commands.endRendering();
}

} // namespace steps
