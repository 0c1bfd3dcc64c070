#include "31_descriptor_strategies/pushed_sets.hpp"

#include "shaders/tower_single.frag.h"

namespace steps {

// [begin push]
vk::raii::DescriptorSetLayout createPushLayout(const Gpu& gpu) {
    return gpu.device.createDescriptorSetLayout({
        .flags = vk::DescriptorSetLayoutCreateFlagBits::ePushDescriptorKHR,
        .bindingCount = 1,
        .pBindings = onePicture.data(),
    });
}

void pushPicture(const vk::raii::CommandBuffer& commands, vk::PipelineLayout layout, vk::ImageView picture) {
    const vk::DescriptorImageInfo image{.imageView = picture, .imageLayout = sampled.layout};
    // There is no set, so dstSet is ignored.
    const vk::WriteDescriptorSet write{
        .dstBinding = 0,
        .descriptorCount = 1,
        .descriptorType = vk::DescriptorType::eSampledImage,
        .pImageInfo = &image,
    };
    commands.pushDescriptorSetKHR(vk::PipelineBindPoint::eGraphics, layout, pictureSet, write);
}
// [end push]

PushedSets::PushedSets(const Gpu& gpu, const Tower& tower)
    : tower_{tower}, layout_{createPushLayout(gpu)},
      pipeline_{tower.createPipeline(shaders::towerSingleFrag, *layout_)} {}

CallCounts PushedSets::draw(const Frame& frame, std::uint32_t blockCount) const {
    tower_.switchTo(frame, pipeline_);
    for (std::uint32_t block = 0; block < blockCount; ++block) {
        pushPicture(frame.commands, *pipeline_.layout, tower_.pictures()[pictureOf(block)]);
        tower_.drawBlocks(frame, block, 1);
    }
    return {.pushes = blockCount, .draws = blockCount};
}

} // namespace steps
