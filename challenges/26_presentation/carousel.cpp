#include "challenge/carousel.hpp"

#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "16_push_constants/constants.hpp"
#include "shaders/postcard.frag.h"
#include "shaders/postcard.vert.h"

#include <array>
#include <utility>

namespace steps {
namespace {

// As in the two shaders.
struct Postcard {
    vk::Extent2D size;
    vk::Extent2D imageExtent;
    std::uint32_t quarterTurns = 0;
    std::uint32_t number = 0;
};

} // namespace

void placeCard(const vk::raii::CommandBuffer& commands, vk::Rect2D card, vk::Rect2D strip, vk::Extent2D image,
               std::uint32_t quarterTurns) {
    const auto inImage = [&](vk::Rect2D area) {
        vk::Extent2D whole = quarterTurns % 2 == 0 ? image : vk::Extent2D{image.height, image.width};
        for (std::uint32_t done = 0; done < quarterTurns; ++done) {
            // The gap below the area becomes the gap to its left.
            const std::int32_t bottom = area.offset.y + static_cast<std::int32_t>(area.extent.height);
            area.offset = vk::Offset2D{static_cast<std::int32_t>(whole.height) - bottom, area.offset.x};
            std::swap(area.extent.width, area.extent.height);
            std::swap(whole.width, whole.height);
        }
        return area;
    };
    const vk::Rect2D turnedCard = inImage(card);
    const vk::Viewport viewport{
        .x = static_cast<float>(turnedCard.offset.x),
        .y = static_cast<float>(turnedCard.offset.y),
        .width = static_cast<float>(turnedCard.extent.width),
        .height = static_cast<float>(turnedCard.extent.height),
        .maxDepth = 1,
    };
    commands.setViewport(0, viewport);
    commands.setScissor(0, inImage(strip));
}

Carousel::Carousel(const Gpu& gpu, vk::Format targetFormat)
    : range_{pushRange(vk::ShaderStageFlagBits::eVertex | vk::ShaderStageFlagBits::eFragment, 0,
                       sizeof(Postcard))},
      layout_{createPipelineLayout(gpu, {}, std::array{range_})} {
    GraphicsPipelineBuilder builder;
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::postcardVert);
    builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::postcardFrag);
    builder.addColorAttachment(targetFormat);
    pipeline_ = builder.build(gpu, *layout_);
}

void Carousel::record(const Frame& frame, std::uint32_t quarterTurns, std::uint32_t slid) const {
    const vk::Extent2D screen =
        quarterTurns % 2 == 0 ? frame.extent : vk::Extent2D{frame.extent.height, frame.extent.width};
    const auto left = static_cast<std::int32_t>(screen.width / 16);
    const auto top = static_cast<std::int32_t>(screen.height / 8);
    const vk::Rect2D strip{.offset = {left, top},
                           .extent = {screen.width * 3 / 4 + 1, screen.height * 5 / 8 + 1}};
    const vk::Extent2D size{screen.width / 4 + 1, strip.extent.height};
    const std::uint32_t pitch = size.width + size.width / 8;

    beginRendering(frame.commands, frame.view, frame.extent, night);
    frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline_);
    for (std::uint32_t index = 0; index < 4; ++index) {
        const auto x = static_cast<std::int32_t>(index * pitch) - static_cast<std::int32_t>(slid % pitch);
        placeCard(frame.commands, {.offset = {left + x, top}, .extent = size}, strip, frame.extent,
                  quarterTurns);
        const Postcard card{.size = size,
                            .imageExtent = frame.extent,
                            .quarterTurns = quarterTurns,
                            .number = slid / pitch + index};
        push(frame.commands, *layout_, range_, bytesOf(card));
        frame.commands.draw(3, 1, 0, 0);
    }
    frame.commands.endRendering();
}

} // namespace steps
