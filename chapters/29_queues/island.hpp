#pragma once

#include "17_uniform_buffers/solids.hpp"
#include "19_textures/texture.hpp"
#include "29_queues/streamer.hpp"

namespace steps {

/// A mesh for each tile, and textures that keep coming: a tile at a time, season after season.
class Island {
public:
    Island(const Gpu& gpu, QueuePlace uploads, std::size_t framesInFlight);

    /// It holds one texture.
    [[nodiscard]] vk::DescriptorSetLayout setLayout() const { return sets_.layout(); }

    /// Call it once in a frame at most. Two frames later, no view may draw the texture that this replaces.
    [[nodiscard]] Delivery sendNextTile();

    /// With the first `arrived` textures that were sent. A tile that has none yet is gray.
    void draw(const Frame& frame, SolidRenderer& renderer, std::uint64_t arrived) const;

private:
    struct Skin {
        Texture texture;
        vk::DescriptorSet set;
    };
    Skin withSet(const Gpu& gpu, Texture texture);

    std::vector<Mesh> meshes_;
    vk::raii::Sampler sampler_;
    SetAllocator sets_;
    Skin gray_;
    /// Upload N goes to number N modulo the size.
    std::vector<Skin> skins_;
    std::vector<std::byte> pixels_;
    Streamer streamer_;
    std::uint64_t sent_ = 0;
};

} // namespace steps
