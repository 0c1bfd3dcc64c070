#pragma once

#include "19_textures/texture.hpp"
#include "20_mipmaps/texels.hpp"

namespace steps {

enum class MipMethod { blits, cpu };

/// Blits, where this GPU can do them smoothly in this format.
MipMethod chooseMipMethod(const Gpu& gpu, vk::Format format);

/// With every level filled and `sampled`. It waits for the GPU.
Texture createMipmappedTexture(const Gpu& gpu, const Texels& top, MipMethod method);

/// A sampler that uses every level, as smoothly as this GPU can in this format.
vk::SamplerCreateInfo describeMipSampler(const Gpu& gpu, vk::Format format,
                                         vk::SamplerAddressMode addressMode);

/// It stays as it is on a GPU that lacks the feature, and where the filter is not linear.
vk::SamplerCreateInfo withAnisotropy(const Gpu& gpu, vk::SamplerCreateInfo sampler);

} // namespace steps
