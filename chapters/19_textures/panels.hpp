// A wall of six panels, which show one picture through different samplers.
#pragma once

#include "17_uniform_buffers/solids.hpp"
#include "19_textures/texture.hpp"

#include <span>
#include <vector>

namespace steps {

/// The left column: the whole picture, once with each filter. It uses combined image samplers.
class FilterPanels {
public:
    /// The textures have to outlive it.
    FilterPanels(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight,
                 std::span<const Texture> textures);

    /// Call it while rendering, with the index of one of the textures.
    void draw(const Frame& frame, const OrbitCamera& camera, std::size_t texture);

private:
    vk::Extent2D pictureSize_;
    Mesh square_;
    std::vector<vk::raii::Sampler> samplers_;
    SetAllocator allocator_;
    /// One for each pair of a texture and a sampler.
    std::vector<vk::DescriptorSet> sets_;
    SolidRenderer renderer_;
    vk::raii::Pipeline pipeline_{nullptr};
};

/// The other four: the picture and what lies around it, once with each address mode. It keeps images and
/// samplers apart.
class AddressPanels {
public:
    /// The textures have to outlive it.
    AddressPanels(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight,
                  std::span<const Texture> textures);

    /// Call it while rendering, with the index of one of the textures.
    void draw(const Frame& frame, const OrbitCamera& camera, std::size_t texture, vk::Filter filter);

private:
    vk::Extent2D pictureSize_;
    Mesh square_;
    std::vector<vk::raii::Sampler> samplers_;
    SetAllocator imageAllocator_;
    SetAllocator samplerAllocator_;
    std::vector<vk::DescriptorSet> imageSets_;
    std::vector<vk::DescriptorSet> samplerSets_;
    SolidRenderer renderer_;
    vk::raii::Pipeline pipeline_{nullptr};
};

} // namespace steps
