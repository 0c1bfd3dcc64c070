#pragma once

#include "11_images/c_api.h"
#include "14_graphics_pipeline/c_api.h"

/// An image that we create and render to, with a view of all its aspects.
typedef struct Attachment {
    Image image;
    VkImageView view;
} Attachment;

/// The most precise format with both depth and stencil that this GPU can draw to.
VkFormat chooseDepthStencilFormat(const Gpu* gpu);

/// The format has to have both aspects.
Attachment createDepthBuffer(const Gpu* gpu, VkFormat format, VkExtent2D extent);
/// It does nothing to an attachment of all zeros.
void destroyAttachment(const Gpu* gpu, const Attachment* attachment);

/// Clears the frame's colorTarget() and the depth buffer, and starts drawing to both, viewport and all.
void beginRenderingWithDepth(const Frame* frame, Color background, const Attachment* depth);
