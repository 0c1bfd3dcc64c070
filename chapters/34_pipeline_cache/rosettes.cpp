#include "34_pipeline_cache/rosettes.hpp"

#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "16_push_constants/constants.hpp"
#include "common/glm.hpp"
#include "shaders/fullscreen.vert.h"
#include "shaders/rosette.frag.h"

#include <thread>

namespace steps {
namespace {

struct TileConstants {
    glm::vec2 center;
    float radius = 1;
    float seconds = 0;
};

// [begin compile]
CompiledPipeline compileRosette(const Gpu& gpu, vk::Format format, vk::PipelineLayout layout,
                                const vk::raii::PipelineCache& cache, std::uint32_t number) {
    Specialization constants;
    constants.set(/*petals*/ 0, 3 + number);
    constants.set(/*rings*/ 1, 2 + number % 5);
    const vk::SpecializationInfo info = constants.info();

    GraphicsPipelineBuilder builder;
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::fullscreenVert);
    builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::rosetteFrag, &info);
    builder.addColorAttachment(format);
    return compileWithFeedback(gpu, builder, layout, cache);
}
// [end compile]

vk::Rect2D tileOf(std::uint32_t number, vk::Extent2D extent) {
    const glm::uvec2 grid{Rosettes::columns, Rosettes::rows};
    const glm::uvec2 cell{number % grid.x, number / grid.x};
    const glm::uvec2 size{extent.width, extent.height};
    const glm::uvec2 first = cell * size / grid;
    const glm::uvec2 last = (cell + 1u) * size / grid;
    return {.offset = {static_cast<std::int32_t>(first.x), static_cast<std::int32_t>(first.y)},
            .extent = {last.x - first.x, last.y - first.y}};
}

} // namespace

Rosettes::Rosettes(const Gpu& gpu, vk::Format targetFormat, const vk::raii::PipelineCache& cache,
                   std::chrono::milliseconds delay)
    : range_{pushRange(vk::ShaderStageFlagBits::eFragment, 0, sizeof(TileConstants))},
      layout_{createPipelineLayout(gpu, {}, std::array{range_})},
      pipelines_{count, [&gpu, &cache, targetFormat, delay, layout = *layout_](std::size_t number) {
                     std::this_thread::sleep_for(delay);
                     return compileRosette(gpu, targetFormat, layout, cache,
                                           static_cast<std::uint32_t>(number));
                 }} {}

// [begin ready]
std::uint32_t Rosettes::readyCount() const {
    std::uint32_t ready = 0;
    while (ready < count && pipelines_.isReady(ready)) {
        ++ready;
    }
    return ready;
}
// [end ready]

void Rosettes::record(const Frame& frame, std::uint32_t shown) const {
    beginRendering(frame.commands, frame.view, frame.extent, night);
    setViewportAndScissor(frame.commands, frame.extent);
    for (std::uint32_t number = 0; number < shown; ++number) {
        const vk::Rect2D tile = tileOf(number, frame.extent);
        const glm::vec2 half = glm::vec2{tile.extent.width, tile.extent.height} / 2.0f;
        const TileConstants constants{.center = glm::vec2{tile.offset.x, tile.offset.y} + half,
                                      .radius = std::min(half.x, half.y),
                                      .seconds = static_cast<float>(frame.seconds)};
        frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipelines_.get(number).pipeline);
        frame.commands.setScissor(0, tile);
        push(frame.commands, *layout_, range_, bytesOf(constants));
        frame.commands.draw(3, 1, 0, 0);
    }
    frame.commands.endRendering();
}

} // namespace steps
