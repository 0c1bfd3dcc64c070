// Moving pixels into and out of one layer of an image. Each of these waits for the GPU, so they are for
// set-up. Pixels go row by row from the top left, in the image's format, with no padding.
#pragma once

#include "08_synchronization/barriers.hpp"
#include "11_images/image.hpp"

#include <span>
#include <vector>

namespace steps {

/// Uploads through a staging buffer. The image needs the usage for being copied to, and the GPU must not be
/// using the layer.
void uploadLayer(const Gpu& gpu, const Image& image, std::uint32_t layer, std::span<const std::byte> pixels,
                 const ImageUse& next);

/// Uploads through a linear image, or through a buffer if the GPU has no such images. It returns the row
/// pitch that was used.
vk::DeviceSize uploadLayerByLinearImage(const Gpu& gpu, const Image& image, std::uint32_t layer,
                                        std::span<const std::byte> pixels, const ImageUse& next);

/// The image needs the usage eTransferSrc. The layer is left in the layout eTransferSrcOptimal.
std::vector<std::byte> downloadLayer(const Gpu& gpu, const Image& image, std::uint32_t layer,
                                     const ImageUse& last);

/// Copies rows of `rowBytes` each to where `layout` says that they belong.
void copyRows(std::span<const std::byte> pixels, std::size_t rowBytes, const vk::SubresourceLayout& layout,
              std::span<std::byte> destination);

} // namespace steps
