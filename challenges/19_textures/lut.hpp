#pragma once

#include "19_textures/texture.hpp"

#include <vector>

namespace steps {

struct ColorTable {
    /// How many points there are along red, green and blue.
    vk::Extent3D size;
    /// Red, green, blue and alpha for each point, with no padding. The point's place along red changes
    /// fastest, and along blue slowest.
    std::vector<std::uint8_t> bytes;
};

/// Warm lights and cool shadows. It has `points` along blue, one more along green, and two more along red.
ColorTable sunsetTable(std::uint32_t points);

struct Lut {
    Memory memory;
    vk::raii::Image image;
    vk::raii::ImageView view;
    vk::raii::Sampler sampler;
};

/// It waits for the GPU.
Lut createLut(const Gpu& gpu, const ColorTable& table);

} // namespace steps
