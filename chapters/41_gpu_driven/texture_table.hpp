#pragma once

#include "19_textures/texture.hpp"

#include <span>
#include <vector>

namespace steps {

/// One set for fragment shaders, with every texture of a scene at binding 0, and a sampler at binding 1. It
/// needs chapter 31's descriptorIndexing and dynamicIndexing.
class TextureTable {
public:
    /// There has to be at least one picture. It waits for the GPU.
    TextureTable(const Gpu& gpu, std::span<const Picture> pictures);

    [[nodiscard]] vk::DescriptorSetLayout layout() const { return *layout_; }
    [[nodiscard]] vk::DescriptorSet set() const { return set_; }

private:
    std::vector<Texture> textures_;
    vk::raii::Sampler sampler_;
    vk::raii::DescriptorSetLayout layout_{nullptr};
    vk::raii::DescriptorPool pool_{nullptr};
    vk::DescriptorSet set_;
};

} // namespace steps
