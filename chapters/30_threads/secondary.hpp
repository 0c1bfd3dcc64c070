// Secondary command buffers that draw within a primary one's dynamic rendering.
#pragma once

#include "18_depth_stencil/depth.hpp"

namespace steps {

/// The formats of one color and one depth attachment, each with one sample.
struct TargetFormats {
    vk::Format color = vk::Format::eUndefined;
    vk::Format depth = vk::Format::eUndefined;
};

/// The pool has to outlive it.
vk::raii::CommandBuffer allocateSecondary(const Gpu& gpu, vk::CommandPool pool);

/// Begins a buffer that will draw to attachments of these formats. `usage` says how often it will run.
void beginSecondary(const vk::raii::CommandBuffer& commands, const TargetFormats& formats,
                    vk::CommandBufferUsageFlags usage);

/// Clears the frame's colorTarget and a depth buffer with no stencil. Until endRendering, the frame's own
/// buffer takes nothing but executeCommands.
void beginRenderingForSecondaries(const Frame& frame, Color background, const Attachment& depth);

} // namespace steps
