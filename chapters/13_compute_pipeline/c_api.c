#include "13_compute_pipeline/c_api.h"

#include "shaders/fractal.comp.h"

#include <math.h>

/// It has to equal local_size_x and local_size_y in fractal.comp.
enum { groupSide = 8 };

// [begin module]
VkShaderModule createShaderModule(const Gpu* gpu, const uint32_t* spirv, size_t size) {
    const VkShaderModuleCreateInfo createInfo = {
        .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
        // The code is in 32-bit words, but its size is in bytes.
        .codeSize = size,
        .pCode = spirv,
    };
    VkShaderModule shader = VK_NULL_HANDLE;
    check(vkCreateShaderModule(gpu->device, &createInfo, NULL, &shader), "vkCreateShaderModule");
    return shader;
}
// [end module]

// [begin pipeline]
VkPipeline createComputePipeline(const Gpu* gpu, const uint32_t* spirv, size_t size,
                                 VkPipelineLayout layout) {
    const VkPipelineShaderStageCreateInfo stage = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
        .stage = VK_SHADER_STAGE_COMPUTE_BIT,
        .module = createShaderModule(gpu, spirv, size),
        .pName = "main",
    };
    const VkComputePipelineCreateInfo createInfo = {
        .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
        .stage = stage,
        .layout = layout,
    };
    VkPipeline pipeline = VK_NULL_HANDLE;
    check(vkCreateComputePipelines(gpu->device, /*pipelineCache=*/VK_NULL_HANDLE, 1, &createInfo, NULL,
                                   &pipeline),
          "vkCreateComputePipelines");
    // The pipeline keeps its own compiled code, so the module may go.
    vkDestroyShaderModule(gpu->device, stage.module, NULL);
    return pipeline;
}
// [end pipeline]

// [begin group-count]
uint32_t groupCount(uint32_t items, uint32_t groupSize) {
    // We round up, so that the last few items get a workgroup too.
    return (items + groupSize - 1) / groupSize;
}
// [end group-count]

FractalParameters animateFractal(VkExtent2D extent, double seconds) {
    return (FractalParameters){
        .constantX = (float)(-0.79 + 0.02 * sin(0.31 * seconds)),
        .constantY = (float)(0.17 + 0.02 * sin(0.5 * seconds)),
        // A part of the plane 3.2 wide and 2 high fits in a window of any shape.
        .pixelSpan = fmaxf(3.2f / (float)extent.width, 2.0f / (float)extent.height),
        .maxSteps = 160,
    };
}

// [begin create]
Fractal createFractal(const Gpu* gpu, VkFormat targetFormat) {
    requireBlit(gpu, canvasFormat, targetFormat);
    const FractalSets sets = createFractalSets(gpu, framesInFlight);
    return (Fractal){
        .sets = sets,
        .pipeline = createComputePipeline(gpu, fractal_comp, fractal_comp_size, sets.pipelineLayout),
    };
}

void destroyFractal(const Fractal* fractal) {
    vkDestroyPipeline(fractal->sets.gpu->device, fractal->pipeline, NULL);
    destroyFractalSets(&fractal->sets);
}
// [end create]

void recordFractal(const Fractal* fractal, const Frame* frame, FractalParameters parameters) {
    const FractalSets* sets = &fractal->sets;
    const Image* canvas = &sets->canvas;
    beginLabel(sets->gpu, frame->commands, "fractal");

    // [begin before]
    // The frames in flight share one canvas. The shader must not write it while the last blit reads it.
    const VkImageMemoryBarrier2 readThenWritten = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
        .srcStageMask = VK_PIPELINE_STAGE_2_BLIT_BIT,
        .dstStageMask = VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT,
        .dstAccessMask = VK_ACCESS_2_SHADER_STORAGE_WRITE_BIT,
        .oldLayout = VK_IMAGE_LAYOUT_UNDEFINED,
        .newLayout = VK_IMAGE_LAYOUT_GENERAL,
        .image = canvas->handle,
        .subresourceRange = wholeColorImage,
    };
    recordImageBarrier(frame->commands, &readThenWritten);
    // [end before]

    // [begin dispatch]
    setParameters(sets, frame->slot, parameters);
    vkCmdBindPipeline(frame->commands, VK_PIPELINE_BIND_POINT_COMPUTE, fractal->pipeline);
    bindFractalSets(sets, frame->commands, frame->slot);
    vkCmdDispatch(frame->commands, groupCount(canvas->extent.width, groupSide),
                  groupCount(canvas->extent.height, groupSide), 1);
    // [end dispatch]

    // [begin after]
    // The blit must not read the canvas until the compute shader has written it.
    const VkImageMemoryBarrier2 writtenThenRead = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
        .srcStageMask = VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT,
        .srcAccessMask = VK_ACCESS_2_SHADER_STORAGE_WRITE_BIT,
        .dstStageMask = VK_PIPELINE_STAGE_2_BLIT_BIT,
        .dstAccessMask = VK_ACCESS_2_TRANSFER_READ_BIT,
        .oldLayout = VK_IMAGE_LAYOUT_GENERAL,
        .newLayout = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
        .image = canvas->handle,
        .subresourceRange = wholeColorImage,
    };
    recordImageBarrier(frame->commands, &writtenThenRead);
    // This has to be a blit, because a copy would not convert floats to the window's sRGB bytes.
    const Blit blit = {.source = canvas, .target = frame->image, .area = {.extent = frame->extent}};
    recordBlit(frame->commands, &blit);
    // [end after]

    endLabel(sets->gpu, frame->commands);
}
