// A canvas is an image of 4 bytes to a pixel, with the usage eHostTransfer, that stays in the layout
// eGeneral.
#pragma once

#include "08_synchronization/barriers.hpp"
#include "11_images/image.hpp"
#include "common/picture_file.hpp"

namespace steps {

/// Record it after the GPU's `last` use of the canvas. Once the CPU has waited for these commands, it may
/// read and write the canvas with host copies.
void recordHandOver(const vk::raii::CommandBuffer& commands, const Image& canvas, const ImageUse& last);

/// Copies the rectangle `sprite` of the sheet to the canvas, with its top left corner at `corner`.
void pasteSprite(const Gpu& gpu, const Image& canvas, const Picture& sheet, vk::Rect2D sprite,
                 vk::Offset2D corner);

/// The pixels of a rectangle that lies within the canvas, and is not empty.
Picture readRectangle(const Gpu& gpu, const Image& canvas, vk::Rect2D rectangle);

} // namespace steps
