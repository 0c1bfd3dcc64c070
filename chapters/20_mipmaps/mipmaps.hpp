#pragma once

#include "19_textures/texture.hpp"
#include "20_mipmaps/texels.hpp"

namespace steps {

enum class MipMethod { blits, cpu };

/// Chooses blits if this GPU can blit this format with a linear filter, and otherwise the CPU.
MipMethod chooseMipMethod(const Gpu& gpu, vk::Format format);

/// Creates a texture with all its mip levels filled and ready to be `sampled`. It waits for the GPU.
Texture createMipmappedTexture(const Gpu& gpu, const Texels& top, MipMethod method);

/// A sampler that uses every level, as smoothly as this GPU can in this format.
vk::SamplerCreateInfo describeMipSampler(const Gpu& gpu, vk::Format format,
                                         vk::SamplerAddressMode addressMode);

/// Turns on anisotropic filtering, if the GPU has the feature and the sampler's filter is linear.
vk::SamplerCreateInfo withAnisotropy(const Gpu& gpu, vk::SamplerCreateInfo sampler);

} // namespace steps
