#include "37_renderer/finish_sets.hpp"

#include "12_descriptors/descriptors.hpp"
#include "16_push_constants/constants.hpp"
#include "20_mipmaps/mipmaps.hpp"
#include "24_models/material_sets.hpp"

#include <algorithm>

namespace steps {
namespace {

constexpr std::array finishBindings{
    fragmentBinding(0, vk::DescriptorType::eUniformBuffer),
    fragmentBinding(1, vk::DescriptorType::eCombinedImageSampler),
    fragmentBinding(2, vk::DescriptorType::eCombinedImageSampler),
    fragmentBinding(3, vk::DescriptorType::eCombinedImageSampler),
    fragmentBinding(4, vk::DescriptorType::eCombinedImageSampler),
};

struct FinishBlock {
    glm::vec4 color;
    glm::vec3 emissive;
    float cutoff = 0;
    float metallic = 0;
    float roughness = 1;
    float normalScale = 0;
    vk::Bool32 unlit = VK_FALSE;
};

Buffer uploadFinishes(const Gpu& gpu, std::span<const Material> materials, vk::DeviceSize stride) {
    std::vector<std::byte> bytes(materials.size() * stride);
    for (std::size_t index = 0; index < materials.size(); ++index) {
        const Material& material = materials[index];
        const FinishBlock block{
            .color = material.color,
            .emissive = material.finish.emissive,
            .cutoff = material.cutoff,
            .metallic = material.finish.metallic,
            .roughness = material.roughness,
            // At 0, the white picture that stands in for a missing map bends nothing.
            .normalScale = material.finish.normals.picture ? material.finish.normalScale : 0,
            .unlit = material.unlit,
        };
        std::ranges::copy(bytesOf(block), &bytes[index * stride]);
    }
    return uploadBuffer(gpu, bytes, vk::BufferUsageFlagBits::eUniformBuffer,
                        {.stages = sampled.stages, .access = vk::AccessFlagBits2::eUniformRead});
}

} // namespace

FinishSets::FinishSets(const Gpu& gpu, const Model& model)
    : gpu_{gpu}, stride_{alignUp(sizeof(FinishBlock), gpu.info.limits.minUniformBufferOffsetAlignment)},
      blocks_{uploadFinishes(gpu, model.materials, stride_)}, allocator_{gpu, finishBindings} {
    // [begin maps]
    constexpr vk::Format colors = vk::Format::eR8G8B8A8Srgb;
    constexpr vk::Format numbers = vk::Format::eR8G8B8A8Unorm;
    for (const Material& material : model.materials) {
        const vk::DeviceSize offset = sets_.size() * stride_;
        sets_.push_back(allocator_.allocate());
        writeUniformBuffer(gpu, sets_.back(), 0, {*blocks_.handle, offset, sizeof(FinishBlock)});
        writeMap(model, 1, {.picture = material.picture, .sampling = material.sampling}, colors);
        writeMap(model, 2, material.finish.metallicRoughness, numbers);
        writeMap(model, 3, material.finish.normals, numbers);
        writeMap(model, 4, material.finish.emission, colors);
    }
    // [end maps]
}

void FinishSets::writeMap(const Model& model, std::uint32_t binding, const SurfaceMap& map,
                          vk::Format format) {
    const std::pair key{map.picture, format};
    if (!textures_.contains(key)) {
        const Picture white{.width = 1, .height = 1, .bytes = {255, 255, 255, 255}};
        const Texels texels = toTexels(map.picture ? model.pictures[*map.picture] : white, format);
        textures_.emplace(key, createMipmappedTexture(gpu_, texels, chooseMipMethod(gpu_, format)));
    }
    const auto sampler =
        samplers_.try_emplace(map.sampling, gpu_.device, describeSampler(map.sampling)).first;
    writeTexture(gpu_, sets_.back(), binding, *textures_.at(key).view, *sampler->second);
}

} // namespace steps
