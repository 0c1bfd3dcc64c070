#pragma once

#include "31_descriptor_strategies/tower.hpp"

namespace steps {

// All of these need VK_KHR_push_descriptor.

/// The layout of onePicture, for a set that is pushed and never allocated.
vk::raii::DescriptorSetLayout createPushLayout(const Gpu& gpu);

/// Puts a picture in pictureSet, for the draws that follow.
void pushPicture(const vk::raii::CommandBuffer& commands, vk::PipelineLayout layout, vk::ImageView picture);

/// Each draw's descriptor is recorded in the command buffer.
class PushedSets {
public:
    PushedSets(const Gpu& gpu, const Tower& tower);

    CallCounts draw(const Frame& frame, std::uint32_t blockCount) const;

private:
    const Tower& tower_;
    vk::raii::DescriptorSetLayout layout_;
    BlockPipeline pipeline_;
};

} // namespace steps
