#include "13_compute_pipeline/fractal.hpp"

#include "11_images/blit.hpp"
#include "13_compute_pipeline/compute_pipeline.hpp"
#include "shaders/fractal.comp.h"

#include <algorithm>
#include <cmath>

namespace steps {
namespace {

/// It has to equal local_size_x and local_size_y in fractal.comp.
constexpr std::uint32_t groupSide = 8;

} // namespace

FractalParameters animateFractal(vk::Extent2D extent, double seconds) {
    return {
        .constantX = static_cast<float>(-0.79 + 0.02 * std::sin(0.31 * seconds)),
        .constantY = static_cast<float>(0.17 + 0.02 * std::sin(0.5 * seconds)),
        // A part of the plane 3.2 wide and 2 high fits in a window of any shape.
        .pixelSpan =
            std::max(3.2f / static_cast<float>(extent.width), 2.0f / static_cast<float>(extent.height)),
        .maxSteps = 160,
    };
}

// [begin create]
Fractal::Fractal(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight)
    : sets_{gpu, framesInFlight},
      pipeline_{createComputePipeline(gpu, shaders::fractalComp, sets_.pipelineLayout())} {
    requireBlit(gpu, FractalSets::canvasFormat, targetFormat);
}
// [end create]

void Fractal::record(const Frame& frame, const FractalParameters& parameters) const {
    const Label label{frame.commands, "fractal"};
    const Image& canvas = sets_.canvas();

    // [begin before]
    // The frames in flight share one canvas, so the shader must not write while the last frame's blit reads.
    const vk::ImageMemoryBarrier2 readThenWritten{
        .srcStageMask = vk::PipelineStageFlagBits2::eBlit,
        .dstStageMask = vk::PipelineStageFlagBits2::eComputeShader,
        .dstAccessMask = vk::AccessFlagBits2::eShaderStorageWrite,
        .oldLayout = vk::ImageLayout::eUndefined,
        .newLayout = vk::ImageLayout::eGeneral,
        .image = *canvas.handle,
        .subresourceRange = wholeColorImage,
    };
    recordBarrier(frame.commands, readThenWritten);
    // [end before]

    // [begin dispatch]
    sets_.setParameters(frame.slot, parameters);
    frame.commands.bindPipeline(vk::PipelineBindPoint::eCompute, *pipeline_);
    sets_.bind(frame.commands, frame.slot);
    frame.commands.dispatch(groupCount(canvas.extent.width, groupSide),
                            groupCount(canvas.extent.height, groupSide), 1);
    // [end dispatch]

    // [begin after]
    // The blit must not read the canvas until the compute shader has written it.
    const vk::ImageMemoryBarrier2 writtenThenRead{
        .srcStageMask = vk::PipelineStageFlagBits2::eComputeShader,
        .srcAccessMask = vk::AccessFlagBits2::eShaderStorageWrite,
        .dstStageMask = vk::PipelineStageFlagBits2::eBlit,
        .dstAccessMask = vk::AccessFlagBits2::eTransferRead,
        .oldLayout = vk::ImageLayout::eGeneral,
        .newLayout = vk::ImageLayout::eTransferSrcOptimal,
        .image = *canvas.handle,
        .subresourceRange = wholeColorImage,
    };
    recordBarrier(frame.commands, writtenThenRead);
    // This has to be a blit, because a copy would not convert floats to the window's sRGB bytes.
    recordBlit(frame.commands, {.source = canvas, .target = frame.image, .area = {.extent = frame.extent}});
    // [end after]
}

} // namespace steps
