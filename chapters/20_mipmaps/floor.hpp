#pragma once

#include "17_uniform_buffers/solids.hpp"
#include "20_mipmaps/mipmaps.hpp"

#include <vector>

namespace steps {

struct FloorSwitches {
    bool mipmaps = true;
    bool anisotropy = true;
    /// Tints each level in a color of its own.
    bool showLevels = false;
};

/// Four tiles with fine lines, which repeat without a seam.
Picture paintTiles();

/// A floor that reaches to the horizon. One copy of its texture is two units wide.
class Floor {
public:
    /// The texture has to outlive it.
    Floor(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight, const Texture& texture);

    /// Uses the frame's image as a colorTarget.
    void record(const Frame& frame, const OrbitCamera& camera, const FloorSwitches& switches);

private:
    vk::Extent2D textureSize_;
    Mesh ground_;
    std::vector<vk::raii::Sampler> samplers_;
    SetAllocator allocator_;
    /// Three sets: one without mipmaps, one with them, and one with anisotropic filtering too.
    std::vector<vk::DescriptorSet> sets_;
    vk::PushConstantRange range_;
    SolidRenderer renderer_;
    vk::raii::Pipeline pipeline_;
};

} // namespace steps
