#include "24_models/material_sets.hpp"

#include "12_descriptors/descriptors.hpp"
#include "20_mipmaps/mipmaps.hpp"

#include <array>
#include <cstring>

namespace steps {
namespace {

// [begin block]
constexpr std::array materialBindings{fragmentBinding(0, vk::DescriptorType::eUniformBuffer),
                                      fragmentBinding(1, vk::DescriptorType::eCombinedImageSampler)};

struct MaterialBlock {
    glm::vec4 color;
    float roughness = 1;
    float cutoff = 0;
    vk::Bool32 unlit = VK_FALSE;
    float unused = 0; // std140 rounds a block up to 16 bytes.
};
// [end block]

Buffer uploadMaterials(const Gpu& gpu, std::span<const Material> materials, vk::DeviceSize stride) {
    std::vector<std::byte> bytes(materials.size() * stride);
    for (std::size_t index = 0; index < materials.size(); ++index) {
        const Material& material = materials[index];
        const MaterialBlock block{material.color, material.roughness, material.cutoff, material.unlit};
        std::memcpy(&bytes[index * stride], &block, sizeof(block));
    }
    constexpr BufferUse readByShaders{.stages = vk::PipelineStageFlagBits2::eFragmentShader,
                                      .access = vk::AccessFlagBits2::eUniformRead};
    return uploadBuffer(gpu, bytes, vk::BufferUsageFlagBits::eUniformBuffer, readByShaders);
}

Texture uploadPicture(const Gpu& gpu, const Picture& picture) {
    constexpr vk::Format format = vk::Format::eR8G8B8A8Srgb;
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
        // 0.25 rounds to the first level. At 0 the GPU would always take magFilter.
        .maxLod = sampling.levels ? VK_LOD_CLAMP_NONE : 0.25f,
    };
}
// [end sampler]

// [begin sets]
MaterialSets::MaterialSets(const Gpu& gpu, const Model& model)
    : stride_{alignUp(sizeof(MaterialBlock), gpu.info.limits.minUniformBufferOffsetAlignment)},
      blocks_{uploadMaterials(gpu, model.materials, stride_)}, allocator_{gpu, materialBindings} {
    for (const Picture& picture : model.pictures) {
        textures_.push_back(uploadPicture(gpu, picture));
    }
    // Multiplying by white changes nothing, so one shader serves materials with and without a picture.
    textures_.push_back(uploadPicture(gpu, {.width = 1, .height = 1, .bytes = {255, 255, 255, 255}}));

    for (const Material& material : model.materials) {
        const vk::DescriptorBufferInfo block{
            .buffer = *blocks_.handle, .offset = sets_.size() * stride_, .range = sizeof(MaterialBlock)};
        const Texture& texture = textures_[material.picture.value_or(model.pictures.size())];
        const auto sampler =
            samplers_.try_emplace(material.sampling, gpu.device, describeSampler(material.sampling)).first;
        sets_.push_back(allocator_.allocate());
        writeUniformBuffer(gpu, sets_.back(), 0, block);
        writeTexture(gpu, sets_.back(), 1, *texture.view, *sampler->second);
    }
}
// [end sets]

} // namespace steps
