#include "17_uniform_buffers/uniform_ranges.hpp"

#include "common/error.hpp"

#include <fmt/format.h>

#include <array>

namespace steps {
namespace {

// [begin binding]
constexpr std::array dynamicBlockBinding{vk::DescriptorSetLayoutBinding{
    .binding = 0,
    .descriptorType = vk::DescriptorType::eUniformBufferDynamic,
    .descriptorCount = 1,
    .stageFlags = vk::ShaderStageFlagBits::eVertex | vk::ShaderStageFlagBits::eFragment,
}};
// [end binding]

} // namespace

// [begin create]
UniformRanges::UniformRanges(const Gpu& gpu, vk::DeviceSize blockSize, std::uint32_t blocksPerFrame,
                             std::size_t framesInFlight)
    : stride_{alignUp(blockSize, gpu.info.limits.minUniformBufferOffsetAlignment)},
      blocksPerFrame_{blocksPerFrame},
      buffer_{createBuffer(gpu, stride_ * blocksPerFrame * framesInFlight,
                           vk::BufferUsageFlagBits::eUniformBuffer, cpuWrites)},
      sets_{gpu, dynamicBlockBinding}, set_{sets_.allocate()} {
    // The descriptor covers one block, not the whole buffer. The dynamic offset of each bind moves it.
    const vk::DescriptorBufferInfo window{.buffer = *buffer_.handle, .offset = 0, .range = blockSize};
    const vk::WriteDescriptorSet update{
        .dstSet = set_,
        .dstBinding = 0,
        .descriptorCount = 1,
        .descriptorType = vk::DescriptorType::eUniformBufferDynamic,
        .pBufferInfo = &window,
    };
    gpu.device.updateDescriptorSets(update, {});
}
// [end create]

// [begin write]
std::uint32_t UniformRanges::write(std::size_t slot, std::uint32_t index,
                                   std::span<const std::byte> block) const {
    if (index >= blocksPerFrame_) {
        throw Error{fmt::format("a frame has room for {} uniform blocks. Ask for more.", blocksPerFrame_)};
    }
    // The GPU may still be reading the other slots' ranges.
    const vk::DeviceSize offset = (slot * blocksPerFrame_ + index) * stride_;
    buffer_.memory.write(block, offset);
    return static_cast<std::uint32_t>(offset);
}

void UniformRanges::bind(const vk::raii::CommandBuffer& commands, vk::PipelineLayout pipelineLayout,
                         std::uint32_t setNumber, std::uint32_t offset) const {
    commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, pipelineLayout, setNumber, set_, offset);
}
// [end write]

} // namespace steps
