#pragma once

#include "10_buffers/buffer.hpp"
#include "12_descriptors/set_allocator.hpp"
#include "19_textures/texture.hpp"
#include "24_models/model.hpp"

#include <map>
#include <optional>
#include <vector>

namespace steps {

vk::SamplerCreateInfo describeSampler(const Sampling& sampling);

/// A model's pictures and materials on the GPU, with one set for each material. No frame changes them.
class MaterialSets {
public:
    /// The model has to have a material. It waits for the GPU.
    MaterialSets(const Gpu& gpu, const Model& model);

    [[nodiscard]] vk::DescriptorSetLayout layout() const { return allocator_.layout(); }
    [[nodiscard]] vk::DescriptorSet operator[](std::size_t material) const { return sets_[material]; }

private:
    /// One for each picture, and then a white one.
    std::vector<Texture> textures_;
    /// A GPU may allow no more than 4,000, so materials share them.
    std::map<Sampling, vk::raii::Sampler> samplers_;
    vk::DeviceSize stride_;
    Buffer blocks_;
    SetAllocator allocator_;
    std::vector<vk::DescriptorSet> sets_;
};

} // namespace steps
