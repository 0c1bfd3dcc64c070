#include "31_descriptor_strategies/frame_pools.hpp"

#include "12_descriptors/descriptors.hpp"
#include "shaders/tower_single.frag.h"

namespace steps {

// [begin pool]
vk::raii::DescriptorPool createFramePool(const Gpu& gpu, std::uint32_t setCount) {
    const vk::DescriptorPoolSize size{.type = vk::DescriptorType::eSampledImage, .descriptorCount = setCount};
    // No eFreeDescriptorSet, so the driver need not keep track of gaps.
    return gpu.device.createDescriptorPool({.maxSets = setCount, .poolSizeCount = 1, .pPoolSizes = &size});
}
// [end pool]

// [begin allocate]
vk::DescriptorSet allocateFrom(const Gpu& gpu, vk::DescriptorPool pool, vk::DescriptorSetLayout layout) {
    const vk::DescriptorSetAllocateInfo info{
        .descriptorPool = pool, .descriptorSetCount = 1, .pSetLayouts = &layout};
    // We call this on the plain handle. The vk::raii version would allocate a vector, and its sets would free
    // themselves.
    vk::DescriptorSet set;
    const vk::Result result = (*gpu.device).allocateDescriptorSets(&info, &set, *gpu.device.getDispatcher());
    if (result != vk::Result::eSuccess) {
        throw vk::SystemError{vk::make_error_code(result), "vkAllocateDescriptorSets"};
    }
    return set;
}
// [end allocate]

FramePools::FramePools(const Gpu& gpu, const Tower& tower, std::size_t framesInFlight)
    : gpu_{gpu}, tower_{tower}, layout_{createSetLayout(gpu, onePicture)},
      pipeline_{tower.createPipeline(shaders::towerSingleFrag, *layout_)} {
    while (pools_.size() < framesInFlight) {
        pools_.push_back(createFramePool(gpu, tower.blockCount()));
    }
}

// [begin draw]
CallCounts FramePools::draw(const Frame& frame, std::uint32_t blockCount) {
    // The slot's fence has been waited for, so the GPU is done with every set in this pool.
    const vk::raii::DescriptorPool& pool = pools_[frame.slot];
    pool.reset();

    tower_.switchTo(frame, pipeline_);
    for (std::uint32_t block = 0; block < blockCount; ++block) {
        const vk::DescriptorSet set = allocateFrom(gpu_, *pool, *layout_);
        writeSampledImage(gpu_, set, 0, tower_.pictures()[pictureOf(block)]);
        pipeline_.bindPictures(frame, set);
        tower_.drawBlocks(frame, block, 1);
    }
    return {.allocations = blockCount, .updates = blockCount, .binds = blockCount, .draws = blockCount};
}
// [end draw]

} // namespace steps
