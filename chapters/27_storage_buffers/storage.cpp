#include "27_storage_buffers/storage.hpp"

#include <cstring>

namespace steps {

// [begin storage]
void writeStorageBuffer(const Gpu& gpu, vk::DescriptorSet set, std::uint32_t binding, const Buffer& buffer) {
    // The range decides what length() gives in the shader.
    const vk::DescriptorBufferInfo whole{.buffer = *buffer.handle, .range = buffer.size};
    const vk::WriteDescriptorSet write{
        .dstSet = set,
        .dstBinding = binding,
        .descriptorCount = 1,
        .descriptorType = vk::DescriptorType::eStorageBuffer,
        .pBufferInfo = &whole,
    };
    gpu.device.updateDescriptorSets(write, {});
}
// [end storage]

// [begin texels]
vk::raii::BufferView createBufferView(const Gpu& gpu, const Buffer& buffer, vk::Format format) {
    return gpu.device.createBufferView({.buffer = *buffer.handle, .format = format, .range = VK_WHOLE_SIZE});
}

void writeTexelBuffer(const Gpu& gpu, vk::DescriptorSet set, std::uint32_t binding, vk::DescriptorType type,
                      vk::BufferView view) {
    const vk::WriteDescriptorSet write{
        .dstSet = set,
        .dstBinding = binding,
        .descriptorCount = 1,
        .descriptorType = type,
        .pTexelBufferView = &view,
    };
    gpu.device.updateDescriptorSets(write, {});
}
// [end texels]

std::vector<std::uint32_t> downloadWords(const Gpu& gpu, const Buffer& buffer, BufferUse lastWrite) {
    const std::vector<std::byte> bytes = downloadBuffer(gpu, buffer, lastWrite);
    std::vector<std::uint32_t> words(bytes.size() / sizeof(std::uint32_t));
    std::memcpy(words.data(), bytes.data(), words.size() * sizeof(std::uint32_t));
    return words;
}

} // namespace steps
