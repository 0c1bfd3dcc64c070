#pragma once

#include "17_uniform_buffers/solids.hpp"
#include "19_textures/texture.hpp"
#include "29_queues/streamer.hpp"

namespace steps {

/// A mesh for each tile, and textures that keep coming: a tile at a time, season after season.
class Island {
public:
    Island(const Gpu& gpu, QueueId uploads, std::size_t framesInFlight);

    /// The layout of a set that holds one texture.
    [[nodiscard]] vk::DescriptorSetLayout setLayout() const { return sets_.layout(); }

    /// Starts the upload of the next tile's texture. Call it at most once in a frame. Two frames later,
    /// nothing may still draw the texture that this one replaces.
    [[nodiscard]] PendingUpload sendNextTile();

    /// Draws the tiles, using the first `arrived` textures that were sent. A tile that has no texture yet is
    /// gray.
    void draw(const Frame& frame, SolidRenderer& renderer, std::uint64_t arrived) const;

private:
    struct TileTexture {
        Texture texture;
        vk::DescriptorSet set;
    };
    TileTexture withSet(const Gpu& gpu, Texture texture);

    std::vector<Mesh> meshes_;
    vk::raii::Sampler sampler_;
    SetAllocator sets_;
    TileTexture gray_;
    /// A ring of textures: upload N goes to the element at N modulo the size.
    std::vector<TileTexture> textures_;
    std::vector<std::byte> pixels_;
    Streamer streamer_;
    std::uint64_t sent_ = 0;
};

} // namespace steps
