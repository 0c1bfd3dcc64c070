#pragma once

#include "10_buffers/buffer.hpp"
#include "12_descriptors/set_allocator.hpp"
#include "19_textures/texture.hpp"
#include "24_models/model.hpp"

#include <map>
#include <vector>

namespace steps {

vk::SamplerCreateInfo describeSampler(const Sampling& sampling);

/// The textures and materials of any number of models on the GPU, with one descriptor set for each material.
class MaterialSets {
public:
    explicit MaterialSets(const Gpu& gpu);

    /// Uploads a model's materials, and waits for the GPU. They get consecutive indices, and it returns the
    /// first. Frames in flight are not affected, since no set that exists is changed.
    std::size_t add(const Model& model);

    [[nodiscard]] vk::DescriptorSetLayout layout() const { return allocator_.layout(); }
    [[nodiscard]] vk::DescriptorSet operator[](std::size_t material) const { return sets_[material]; }

private:
    vk::Sampler samplerFor(const Sampling& sampling);

    const Gpu& gpu_;
    /// One white texel, which takes the place of each texture that a material lacks.
    Texture white_;
    std::vector<Texture> textures_;
    /// A GPU may allow no more than 4,000 samplers, so materials share them.
    std::map<Sampling, vk::raii::Sampler> samplers_;
    /// One for each model.
    std::vector<Buffer> uniformBuffers_;
    SetAllocator allocator_;
    std::vector<vk::DescriptorSet> sets_;
};

} // namespace steps
