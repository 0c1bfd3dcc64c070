// The descriptors through which shaders reach large buffers.
#pragma once

#include "10_buffers/buffer.hpp"

namespace steps {

/// A binding that holds one descriptor.
constexpr vk::DescriptorSetLayoutBinding bindingFor(vk::ShaderStageFlags stages, std::uint32_t binding,
                                                    vk::DescriptorType type) {
    return {.binding = binding, .descriptorType = type, .descriptorCount = 1, .stageFlags = stages};
}

/// Points a binding at the whole buffer. The GPU must not be using the set.
void writeStorageBuffer(const Gpu& gpu, vk::DescriptorSet set, std::uint32_t binding, const Buffer& buffer);

/// Shows the whole buffer as texels. It needs a texel buffer's usage, and has to outlive the view.
vk::raii::BufferView createBufferView(const Gpu& gpu, const Buffer& buffer, vk::Format format);

/// `type` is eUniformTexelBuffer or eStorageTexelBuffer. The GPU must not be using the set.
void writeTexelBuffer(const Gpu& gpu, vk::DescriptorSet set, std::uint32_t binding, vk::DescriptorType type,
                      vk::BufferView view);

/// downloadBuffer(), for a buffer of 32-bit words. It waits for the GPU.
std::vector<std::uint32_t> downloadWords(const Gpu& gpu, const Buffer& buffer, BufferUse lastWrite);

} // namespace steps
