// What you are given, and the function that you write. This copy is for reading: the course uses its own.
#pragma once

#include "11_images/image.hpp"
#include "shared/not_written.hpp"

namespace steps {

/// The contents of the settings buffer. Both are 4-byte numbers, which C++ and shaders lay out alike.
struct FilterSettings {
    /// From 0, which is no blur, to 8.
    std::int32_t radius = 0;
    /// How dark edges become. 0 leaves them alone.
    float gain = 0;
};

/// Both images are eR8G8B8A8Unorm, have the same extent, and may be used as storage images. Both were last
/// written by a copy, which has finished, and are in the layout eTransferDstOptimal.
struct FilterJob {
    const Image& source;
    /// Its contents do not matter. Leave it in the layout eGeneral.
    const Image& target;
    /// A uniform buffer that holds one FilterSettings, ready to be read.
    vk::Buffer settings;
};

/// Fills the target from the source, as README.md describes, and returns once the GPU has finished.
void applyFilter(const Gpu& gpu, const FilterJob& job);

} // namespace steps
