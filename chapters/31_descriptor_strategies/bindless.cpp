#include "31_descriptor_strategies/bindless.hpp"

#include "31_descriptor_strategies/frame_pools.hpp"
#include "31_descriptor_strategies/pages.hpp"
#include "shaders/tower_bindless.frag.h"

#include <algorithm>

namespace steps {
namespace {

// [begin create]
vk::raii::DescriptorSetLayout createTableLayout(const Gpu& gpu, std::uint32_t size) {
    const TableFlags flags = chooseTableFlags();
    const vk::DescriptorSetLayoutBinding binding = pictureBinding(size);
    // One entry for each binding, in the same order.
    const vk::DescriptorSetLayoutBindingFlagsCreateInfo bindingFlags{.bindingCount = 1,
                                                                     .pBindingFlags = &flags.binding};
    return gpu.device.createDescriptorSetLayout(
        {.pNext = &bindingFlags, .flags = flags.layout, .bindingCount = 1, .pBindings = &binding});
}

vk::raii::DescriptorPool createTablePool(const Gpu& gpu, std::uint32_t size) {
    const vk::DescriptorPoolSize images{.type = vk::DescriptorType::eSampledImage, .descriptorCount = size};
    return gpu.device.createDescriptorPool(
        {.flags = chooseTableFlags().pool, .maxSets = 1, .poolSizeCount = 1, .pPoolSizes = &images});
}
// [end create]

} // namespace

// [begin flags]
TableFlags chooseTableFlags() {
    using enum vk::DescriptorBindingFlagBits;
    return {
        .binding = ePartiallyBound | eUpdateAfterBind | eUpdateUnusedWhilePending,
        .layout = vk::DescriptorSetLayoutCreateFlagBits::eUpdateAfterBindPool,
        .pool = vk::DescriptorPoolCreateFlagBits::eUpdateAfterBind,
    };
}
// [end flags]

// [begin size]
std::uint32_t chooseTableSize(const vk::PhysicalDeviceVulkan12Properties& limits) {
    // Every GPU's maxPerSetDescriptors is at least this large.
    constexpr std::uint32_t wanted = 1024;
    // The view's buffer and the color attachment count as resources of the fragment stage too.
    constexpr std::uint32_t others = 2;
    return std::min({wanted, limits.maxPerStageDescriptorUpdateAfterBindSampledImages,
                     limits.maxDescriptorSetUpdateAfterBindSampledImages,
                     limits.maxUpdateAfterBindDescriptorsInAllPools,
                     std::max(limits.maxPerStageUpdateAfterBindResources, others) - others});
}
// [end size]

BindlessTable::BindlessTable(const Gpu& gpu, const Tower& tower, std::uint32_t size)
    : gpu_{gpu}, tower_{tower}, layout_{createTableLayout(gpu, size)}, pool_{createTablePool(gpu, size)},
      set_{allocateFrom(gpu, *pool_, *layout_)},
      pipeline_{tower.createPipeline(shaders::towerBindlessFrag, *layout_)} {}

// [begin draw]
CallCounts BindlessTable::draw(const Frame& frame, std::uint32_t blockCount) {
    CallCounts calls{.binds = 1, .draws = 1};
    tower_.switchTo(frame, pipeline_);
    pipeline_.bindPictures(frame, set_);
    tower_.drawBlocks(frame, 0, blockCount);

    // Writing after the bind is allowed, since the frame is not submitted yet, and no frame in flight reads
    // these elements.
    const std::uint32_t needed = std::min(blockCount, pictureCount);
    if (written_ < needed) {
        writePictures(gpu_, set_, written_, tower_.pictures().subspan(written_, needed - written_));
        written_ = needed;
        ++calls.updates;
    }
    return calls;
}
// [end draw]

} // namespace steps
