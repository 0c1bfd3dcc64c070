#pragma once

#include "31_descriptor_strategies/tower.hpp"

namespace steps {

/// Every GPU lets one stage reach this many sampled images, and some allow no more.
constexpr std::uint32_t pageSize = 16;

using Page = std::array<vk::ImageView, pageSize>;

/// Splits the pictures into pages, in order. The unused elements of the last page repeat the first picture.
std::vector<Page> splitIntoPages(std::span<const vk::ImageView> pictures);

/// Writes one or more elements of the array at binding 0, from `firstElement` on.
void writePictures(const Gpu& gpu, vk::DescriptorSet set, std::uint32_t firstElement,
                   std::span<const vk::ImageView> pictures);

/// Sets that each hold an array of pictures. It needs shaderSampledImageArrayDynamicIndexing.
class Pages {
public:
    Pages(const Gpu& gpu, const Tower& tower);

    CallCounts draw(const Frame& frame, std::uint32_t blockCount) const;

private:
    const Tower& tower_;
    SetAllocator allocator_;
    std::vector<vk::DescriptorSet> sets_;
    vk::PushConstantRange elementRange_;
    BlockPipeline pipeline_;
};

} // namespace steps
