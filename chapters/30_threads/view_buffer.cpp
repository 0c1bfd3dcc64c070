#include "30_threads/view_buffer.hpp"

#include "08_synchronization/barriers.hpp"
#include "12_descriptors/descriptors.hpp"

#include <array>

namespace steps {
namespace {

constexpr std::array viewBinding{vk::DescriptorSetLayoutBinding{
    .binding = 0,
    .descriptorType = vk::DescriptorType::eUniformBuffer,
    .descriptorCount = 1,
    .stageFlags = vk::ShaderStageFlagBits::eVertex,
}};

} // namespace

ViewBuffer::ViewBuffer(const Gpu& gpu)
    : buffer_{createBuffer(gpu, sizeof(ViewBlock),
                           vk::BufferUsageFlagBits::eUniformBuffer | vk::BufferUsageFlagBits::eTransferDst,
                           gpuOnly)},
      sets_{gpu, viewBinding}, set_{sets_.allocate()} {
    writeUniformBuffer(gpu, set_, 0, {.buffer = *buffer_.handle, .range = sizeof(ViewBlock)});
}

// [begin update]
void ViewBuffer::recordUpdate(const vk::raii::CommandBuffer& commands, const ViewBlock& view) const {
    // The update must not overwrite the view while the last frame's vertex shaders still read it.
    const vk::BufferMemoryBarrier2 readThenUpdated{
        .srcStageMask = vk::PipelineStageFlagBits2::eVertexShader,
        .dstStageMask = vk::PipelineStageFlagBits2::eTransfer,
        .dstAccessMask = vk::AccessFlagBits2::eTransferWrite,
        .buffer = *buffer_.handle,
        .size = VK_WHOLE_SIZE,
    };
    // This frame's vertex shaders must not read the view until the update has written it.
    const vk::BufferMemoryBarrier2 updatedThenRead{
        .srcStageMask = vk::PipelineStageFlagBits2::eTransfer,
        .srcAccessMask = vk::AccessFlagBits2::eTransferWrite,
        .dstStageMask = vk::PipelineStageFlagBits2::eVertexShader,
        .dstAccessMask = vk::AccessFlagBits2::eUniformRead,
        .buffer = *buffer_.handle,
        .size = VK_WHOLE_SIZE,
    };
    recordBarrier(commands, readThenUpdated);
    commands.updateBuffer<ViewBlock>(*buffer_.handle, /*dstOffset=*/0, view);
    recordBarrier(commands, updatedThenRead);
}
// [end update]

} // namespace steps
