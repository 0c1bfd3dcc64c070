#include "24_models/material_sets.hpp"

#include "12_descriptors/descriptors.hpp"
#include "20_mipmaps/mipmaps.hpp"

#include <array>
#include <cstring>

namespace steps {
namespace {

// [begin block]
/// The uniform block, and the textures for base color, metallic and roughness, normals, emission and
/// occlusion.
constexpr std::array materialBindings{
    fragmentBinding(0, vk::DescriptorType::eUniformBuffer),
    fragmentBinding(1, vk::DescriptorType::eCombinedImageSampler),
    fragmentBinding(2, vk::DescriptorType::eCombinedImageSampler),
    fragmentBinding(3, vk::DescriptorType::eCombinedImageSampler),
    fragmentBinding(4, vk::DescriptorType::eCombinedImageSampler),
    fragmentBinding(5, vk::DescriptorType::eCombinedImageSampler),
};

struct MaterialBlock {
    glm::vec4 color;
    glm::vec3 emissive;
    float alphaCutoff = 0;
    float metallic = 0;
    float roughness = 1;
    float normalScale = 0;
    vk::Bool32 unlit = VK_FALSE;
    float occlusionStrength = 1;
};
// [end block]

constexpr vk::Format srgb = vk::Format::eR8G8B8A8Srgb;
constexpr vk::Format unorm = vk::Format::eR8G8B8A8Unorm;

Buffer uploadMaterials(const Gpu& gpu, std::span<const Material> materials, vk::DeviceSize stride) {
    std::vector<std::byte> bytes(materials.size() * stride);
    for (std::size_t index = 0; index < materials.size(); ++index) {
        const Material& material = materials[index];
        const MaterialBlock block{
            .color = material.color,
            .emissive = material.pbr.emissive,
            .alphaCutoff = material.alphaCutoff,
            .metallic = material.pbr.metallic,
            .roughness = material.roughness,
            // With a scale of 0, the white texture that replaces a missing normal map changes no normal.
            .normalScale = material.pbr.normals.picture ? material.pbr.normalScale : 0,
            .unlit = material.unlit,
            .occlusionStrength = material.pbr.occlusionStrength,
        };
        std::memcpy(&bytes[index * stride], &block, sizeof(block));
    }
    constexpr BufferUse readByShaders{.stages = vk::PipelineStageFlagBits2::eFragmentShader,
                                      .access = vk::AccessFlagBits2::eUniformRead};
    return uploadBuffer(gpu, bytes, vk::BufferUsageFlagBits::eUniformBuffer, readByShaders);
}

Texture uploadPicture(const Gpu& gpu, const Picture& picture, vk::Format format) {
    return createMipmappedTexture(gpu, toTexels(picture, format), chooseMipMethod(gpu, format));
}

vk::Filter toFilter(Filtering filtering) {
    return filtering == Filtering::linear ? vk::Filter::eLinear : vk::Filter::eNearest;
}

vk::SamplerAddressMode toAddressMode(Wrap wrap) {
    if (wrap == Wrap::clamp) {
        return vk::SamplerAddressMode::eClampToEdge;
    }
    return wrap == Wrap::mirror ? vk::SamplerAddressMode::eMirroredRepeat : vk::SamplerAddressMode::eRepeat;
}

} // namespace

// [begin sampler]
vk::SamplerCreateInfo describeSampler(const Sampling& sampling) {
    const bool mixesLevels = sampling.levels == Filtering::linear;
    return {
        .magFilter = toFilter(sampling.magnify),
        .minFilter = toFilter(sampling.minify),
        .mipmapMode = mixesLevels ? vk::SamplerMipmapMode::eLinear : vk::SamplerMipmapMode::eNearest,
        .addressModeU = toAddressMode(sampling.wrapU),
        .addressModeV = toAddressMode(sampling.wrapV),
        // 0.25 selects only the first level. With 0, the GPU would use magFilter for minification too.
        .maxLod = sampling.levels ? VK_LOD_CLAMP_NONE : 0.25f,
    };
}
// [end sampler]

MaterialSets::MaterialSets(const Gpu& gpu)
    : gpu_{gpu}, white_{uploadPicture(gpu, {.width = 1, .height = 1, .bytes = {255, 255, 255, 255}}, srgb)},
      allocator_{gpu, materialBindings} {}

vk::Sampler MaterialSets::samplerFor(const Sampling& sampling) {
    return *samplers_.try_emplace(sampling, gpu_.device, describeSampler(sampling)).first->second;
}

// [begin sets]
std::size_t MaterialSets::add(const Model& model) {
    // Materials share pictures, so each is uploaded only once for each format that it is read in.
    std::map<std::pair<std::size_t, vk::Format>, vk::ImageView> uploaded;
    const auto writeMap = [&](std::uint32_t binding, const MaterialTexture& map, vk::Format format) {
        if (map.picture && !uploaded.contains({*map.picture, format})) {
            textures_.push_back(uploadPicture(gpu_, model.pictures.at(*map.picture), format));
            uploaded[{*map.picture, format}] = *textures_.back().view;
        }
        const vk::ImageView view = map.picture ? uploaded[{*map.picture, format}] : *white_.view;
        writeTexture(gpu_, sets_.back(), binding, view, samplerFor(map.sampling));
    };

    const std::size_t first = sets_.size();
    const vk::DeviceSize stride =
        alignUp(sizeof(MaterialBlock), gpu_.info.limits.minUniformBufferOffsetAlignment);
    const Buffer& blocks = uniformBuffers_.emplace_back(uploadMaterials(gpu_, model.materials, stride));
    for (const Material& material : model.materials) {
        const vk::DeviceSize offset = (sets_.size() - first) * stride;
        sets_.push_back(allocator_.allocate());
        writeUniformBuffer(gpu_, sets_.back(), 0,
                           {.buffer = *blocks.handle, .offset = offset, .range = sizeof(MaterialBlock)});
        // [begin maps]
        writeMap(1, {.picture = material.picture, .sampling = material.sampling}, srgb);
        writeMap(2, material.pbr.metallicRoughness, unorm);
        writeMap(3, material.pbr.normals, unorm);
        writeMap(4, material.pbr.emission, srgb);
        writeMap(5, material.pbr.occlusion, unorm);
        // [end maps]
    }
    return first;
}
// [end sets]

} // namespace steps
