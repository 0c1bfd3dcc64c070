#pragma once

#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "common/color.hpp"

namespace steps {

/// README.md has their formulas.
enum class BlendMode { multiply, screen, subtract, exclusion };

/// For a premultiplied source. It keeps the destination's alpha.
vk::PipelineColorBlendAttachmentState blendFor(BlendMode mode);

/// For a pass with one color attachment and no depth. `layout` is empty.
vk::raii::Pipeline createTintPipeline(const Gpu& gpu, vk::Format targetFormat, vk::PipelineLayout layout);

/// Multiplies the red, green and blue of every pixel by those of `tint`. Call it within a pass.
void recordTint(const vk::raii::CommandBuffer& commands, vk::Pipeline pipeline, Color tint);

} // namespace steps
