#include "09_frame_loop/frame_loop.hpp"
#include "11_images/blit.hpp"
#include "11_images/transfer.hpp"
#include "challenge/wave_sets.hpp"
#include "common/program.hpp"
#include "shaders/wave_tank.comp.h"

#include <algorithm>

using namespace steps;

namespace {

constexpr ImageUse computing{
    .stages = vk::PipelineStageFlagBits2::eComputeShader,
    .access = vk::AccessFlagBits2::eShaderStorageRead | vk::AccessFlagBits2::eShaderStorageWrite,
    .layout = vk::ImageLayout::eGeneral,
};

/// Three round drops on level water.
std::vector<std::int32_t> startingHeights(vk::Extent2D extent) {
    const auto width = static_cast<std::int32_t>(extent.width);
    const auto height = static_cast<std::int32_t>(extent.height);
    std::vector<std::int32_t> heights(std::size_t{extent.width} * extent.height);
    for (const vk::Offset2D drop :
         {vk::Offset2D{width / 4, height / 3}, {width * 2 / 3, height / 4}, {width / 2, height * 3 / 4}}) {
        for (std::int32_t index = 0; index < width * height; ++index) {
            const std::int32_t x = index % width - drop.x;
            const std::int32_t y = index / width - drop.y;
            const std::int32_t depth = std::max(64 - x * x - y * y, 0);
            heights[static_cast<std::size_t>(index)] += 4096 * depth * depth;
        }
    }
    return heights;
}

/// The images for one size of window.
struct Tank {
    Tank(const Gpu& gpu, vk::Extent2D extent)
        : canvas{createImage(
              gpu, {.format = vk::Format::eR16G16B16A16Sfloat,
                    .extent = extent,
                    .usage = vk::ImageUsageFlagBits::eStorage | vk::ImageUsageFlagBits::eTransferSrc})},
          canvasView{createView(gpu, canvas)} {
        const std::vector<std::int32_t> start = startingHeights(extent);
        while (heights.size() < 3) {
            heights.push_back(createImage(
                gpu, {.format = vk::Format::eR32Sint,
                      .extent = extent,
                      .usage = vk::ImageUsageFlagBits::eStorage | vk::ImageUsageFlagBits::eTransferDst}));
            uploadLayer(gpu, heights.back(), 0, std::as_bytes(std::span{start}), computing);
            heightViews.push_back(createView(gpu, heights.back()));
        }
    }

    Image canvas;
    vk::raii::ImageView canvasView;
    std::vector<Image> heights;
    std::vector<vk::raii::ImageView> heightViews;
    std::uint64_t steps = 0;
};

// These two are borrowed from chapter 13, which explains pipelines and dispatches.
vk::raii::Pipeline createPipeline(const Gpu& gpu, vk::PipelineLayout layout) {
    const vk::raii::ShaderModule shader = gpu.device.createShaderModule(
        {.codeSize = shaders::waveTankComp.size_bytes(), .pCode = shaders::waveTankComp.data()});
    return gpu.device.createComputePipeline(
        nullptr, {.stage = {.stage = vk::ShaderStageFlagBits::eCompute, .module = *shader, .pName = "main"},
                  .layout = layout});
}

void recordWaves(const Frame& frame, vk::Pipeline pipeline, const WaveSets& sets, Tank& tank) {
    // The shader must not paint the canvas while the last frame's blit reads it.
    const vk::ImageMemoryBarrier2 shownThenPainted{
        .srcStageMask = blitSource.stages,
        .dstStageMask = computing.stages,
        .dstAccessMask = computing.access,
        .oldLayout = vk::ImageLayout::eUndefined,
        .newLayout = computing.layout,
        .image = *tank.canvas.handle,
        .subresourceRange = wholeColorImage,
    };
    recordBarrier(frame.commands, shownThenPainted);
    frame.commands.bindPipeline(vk::PipelineBindPoint::eCompute, pipeline);
    for (int count = 0; count < 4; ++count) {
        // Each step reads what the one before has written.
        const vk::MemoryBarrier2 stepThenStep{
            .srcStageMask = computing.stages,
            .srcAccessMask = vk::AccessFlagBits2::eShaderStorageWrite,
            .dstStageMask = computing.stages,
            .dstAccessMask = computing.access,
        };
        recordBarrier(frame.commands, stepThenStep);
        sets.bind(frame.commands, tank.steps++);
        frame.commands.dispatch((tank.canvas.extent.width + 7) / 8, (tank.canvas.extent.height + 7) / 8, 1);
    }
    // The blit must not read the canvas until the last step has painted it.
    const vk::ImageMemoryBarrier2 paintedThenShown{
        .srcStageMask = computing.stages,
        .srcAccessMask = vk::AccessFlagBits2::eShaderStorageWrite,
        .dstStageMask = blitSource.stages,
        .dstAccessMask = blitSource.access,
        .oldLayout = computing.layout,
        .newLayout = blitSource.layout,
        .image = *tank.canvas.handle,
        .subresourceRange = wholeColorImage,
    };
    recordBarrier(frame.commands, paintedThenShown);
    recordBlit(frame.commands,
               {.source = tank.canvas, .target = frame.image, .area = {.extent = frame.extent}});
}

void run(const Options& options, Findings& findings) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    const FrameLoopSettings settings{
        .swapchain = {.usage = vk::ImageUsageFlagBits::eTransferDst},
        .use = blitTarget,
        .frameLimit = options.frames,
    };
    FrameLoop loop{gpu, window, settings};
    requireBlit(gpu, vk::Format::eR16G16B16A16Sfloat, loop.format());
    WaveSets sets{gpu};
    const vk::raii::Pipeline pipeline = createPipeline(gpu, sets.pipelineLayout());
    std::optional<Tank> tank;
    const auto resize = [&](vk::Extent2D extent) {
        tank.emplace(gpu, vk::Extent2D{.width = (extent.width + 1) / 2, .height = (extent.height + 1) / 2});
        sets.pointAt({*tank->heightViews[0], *tank->heightViews[1], *tank->heightViews[2]},
                     *tank->canvasView);
    };
    loop.run(
        {.resize = resize, .draw = [&](const Frame& frame) { recordWaves(frame, *pipeline, sets, *tank); }});
}

} // namespace

int main(int argc, char** argv) {
    return Program{.summary = "Moves waves across water, with three images that take turns."}.run(argc, argv,
                                                                                                  run);
}
