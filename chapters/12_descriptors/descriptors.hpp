#pragma once

#include "05_device/gpu.hpp"

#include <span>

namespace steps {

/// Every GPU can bind this many sets at once, and some can bind no more.
constexpr std::size_t portableSetCount = 4;

vk::raii::DescriptorSetLayout createSetLayout(const Gpu& gpu,
                                              std::span<const vk::DescriptorSetLayoutBinding> bindings);

/// The first layout is for set 0. More than portableSetCount is an Error, even on a GPU that would allow it.
/// There are no `constants` until chapter 16.
vk::raii::PipelineLayout createPipelineLayout(const Gpu& gpu, std::span<const vk::DescriptorSetLayout> sets,
                                              std::span<const vk::PushConstantRange> constants = {});

/// The GPU must not be using the set, and the image has to be in the layout eGeneral when a shader uses it.
void writeStorageImage(const Gpu& gpu, vk::DescriptorSet set, std::uint32_t binding, vk::ImageView view);

/// The GPU must not be using the set.
void writeUniformBuffer(const Gpu& gpu, vk::DescriptorSet set, std::uint32_t binding,
                        const vk::DescriptorBufferInfo& range);

} // namespace steps
