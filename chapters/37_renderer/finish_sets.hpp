#pragma once

#include "10_buffers/buffer.hpp"
#include "12_descriptors/set_allocator.hpp"
#include "19_textures/texture.hpp"
#include "24_models/model.hpp"

#include <map>

namespace steps {

/// Chapter 24's MaterialSets, with all four pictures of a material.
class FinishSets {
public:
    /// The model has to have a material. It waits for the GPU.
    FinishSets(const Gpu& gpu, const Model& model);

    [[nodiscard]] vk::DescriptorSetLayout layout() const { return allocator_.layout(); }
    [[nodiscard]] vk::DescriptorSet operator[](std::size_t material) const { return sets_[material]; }

private:
    /// For the newest set.
    void writeMap(const Model& model, std::uint32_t binding, const SurfaceMap& map, vk::Format format);

    const Gpu& gpu_;
    /// By picture and format, since one picture may serve both as colors and as other numbers.
    std::map<std::pair<std::optional<std::size_t>, vk::Format>, Texture> textures_;
    std::map<Sampling, vk::raii::Sampler> samplers_;
    vk::DeviceSize stride_;
    Buffer blocks_;
    SetAllocator allocator_;
    std::vector<vk::DescriptorSet> sets_;
};

} // namespace steps
