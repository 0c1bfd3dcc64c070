// What you are given, and the functions that you write. This copy is for reading: the course uses its own.
#pragma once

#include "11_images/image.hpp"
#include "shared/not_written.hpp"

#include <vector>

namespace steps {

/// A range of a buffer, and the CPU's copy of it. It may be empty. No two overlap.
struct BufferPart {
    vk::Buffer buffer;
    vk::DeviceSize offset = 0;
    std::span<std::byte> bytes;
};

/// A whole color image of one layer, and the CPU's copy of it: row by row from the top, with no padding.
struct ImagePart {
    const Image* image = nullptr;
    /// How many bytes a pixel takes: 1, 2, 4, 8 or 16.
    std::uint32_t pixelSize = 4;
    std::span<std::byte> bytes;
};

/// The buffers and images have both transfer usages, and the CPU cannot map them. The GPU has finished with
/// them.
struct Cargo {
    std::vector<BufferPart> buffers;
    std::vector<ImagePart> images;
    /// How many bytes of staging buffers may exist at once. A row of any image takes at most a quarter of it.
    vk::DeviceSize stagingLimit = 0;
};

// Both return once the GPU has finished, and leave each image in the layout eGeneral.

/// From `bytes` to the GPU. The images are new, so their layout is eUndefined.
void upload(const Gpu& gpu, const Cargo& cargo);

/// From the GPU to `bytes`. The images are in the layout eGeneral, and keep their contents.
void download(const Gpu& gpu, const Cargo& cargo);

} // namespace steps
