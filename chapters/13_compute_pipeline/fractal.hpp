#pragma once

#include "09_frame_loop/frame_loop.hpp"
#include "12_descriptors/fractal_sets.hpp"

namespace steps {

/// A Julia set that slowly changes shape.
FractalParameters animateFractal(vk::Extent2D extent, double seconds);

/// Paints a canvas with a compute shader, and blits it to the frame.
class Fractal {
public:
    Fractal(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight);

    /// Call it while the GPU is idle.
    void resize(vk::Extent2D extent) { sets_.resize(extent); }
    /// Uses the frame's image as a blitTarget.
    void record(const Frame& frame, const FractalParameters& parameters) const;

private:
    FractalSets sets_;
    vk::raii::Pipeline pipeline_;
};

} // namespace steps
