#pragma once

#include "09_frame_loop/c_api.h"
#include "12_descriptors/c_api.h"

/// `size` is in bytes.
VkShaderModule createShaderModule(const Gpu* gpu, const uint32_t* spirv, size_t size);

VkPipeline createComputePipeline(const Gpu* gpu, const uint32_t* spirv, size_t size, VkPipelineLayout layout);

/// How many workgroups of `groupSize` it takes to cover `items`.
uint32_t groupCount(uint32_t items, uint32_t groupSize);

/// A Julia set that slowly changes shape.
FractalParameters animateFractal(VkExtent2D extent, double seconds);

/// Paints a canvas with a compute shader, and blits it to the frame. Resize its sets before the first frame.
typedef struct Fractal {
    FractalSets sets;
    VkPipeline pipeline;
} Fractal;

Fractal createFractal(const Gpu* gpu, VkFormat targetFormat);
void destroyFractal(const Fractal* fractal);

/// Uses the frame's image as a blitTarget().
void recordFractal(const Fractal* fractal, const Frame* frame, FractalParameters parameters);
