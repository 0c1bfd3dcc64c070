#pragma once

#include "08_synchronization/barriers.hpp"
#include "11_images/image.hpp"
#include "common/picture_file.hpp"

#include <array>
#include <string>

namespace steps {

// [begin texture]
/// An image that fragment shaders read.
struct Texture {
    Image image;
    vk::raii::ImageView view;
};

constexpr ImageUse sampled{
    .stages = vk::PipelineStageFlagBits2::eFragmentShader,
    .access = vk::AccessFlagBits2::eShaderSampledRead,
    .layout = vk::ImageLayout::eShaderReadOnlyOptimal,
};
// [end texture]

/// Throws an Error, with `name` in it, where a picture is larger than this GPU's images can be.
void requireTextureFits(const Gpu& gpu, const Picture& picture, const std::string& name);

/// Uploads a picture, and waits for the GPU. Use eR8G8B8A8Srgb for colors, and eR8G8B8A8Unorm for other data.
Texture createTexture(const Gpu& gpu, const Picture& picture, vk::Format format);

/// A sampler's create info. Change any other fields, and then make a vk::raii::Sampler from it.
vk::SamplerCreateInfo describeSampler(vk::Filter filter, vk::SamplerAddressMode addressMode);

// [begin binding]
constexpr vk::DescriptorSetLayoutBinding fragmentBinding(std::uint32_t binding, vk::DescriptorType type) {
    return {
        .binding = binding,
        .descriptorType = type,
        .descriptorCount = 1,
        .stageFlags = vk::ShaderStageFlagBits::eFragment,
    };
}

/// A set that holds one image with its sampler.
inline constexpr std::array textureBindings{fragmentBinding(0, vk::DescriptorType::eCombinedImageSampler)};
// [end binding]

// The GPU must not be using the set, and the image has to be `sampled` when a shader reads it.
void writeTexture(const Gpu& gpu, vk::DescriptorSet set, std::uint32_t binding, vk::ImageView view,
                  vk::Sampler sampler);
void writeSampledImage(const Gpu& gpu, vk::DescriptorSet set, std::uint32_t binding, vk::ImageView view);
void writeSampler(const Gpu& gpu, vk::DescriptorSet set, std::uint32_t binding, vk::Sampler sampler);

} // namespace steps
