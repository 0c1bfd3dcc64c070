#include "31_descriptor_strategies/pages.hpp"

#include "16_push_constants/constants.hpp"
#include "shaders/tower_array.frag.h"

namespace steps {

// [begin split]
std::vector<Page> splitIntoPages(std::span<const vk::ImageView> pictures) {
    std::vector<Page> pages((pictures.size() + pageSize - 1) / pageSize);
    for (std::size_t index = 0; index < pages.size() * pageSize; ++index) {
        // Every element has to be valid, even one that no draw picks.
        pages[index / pageSize][index % pageSize] = pictures[index < pictures.size() ? index : 0];
    }
    return pages;
}
// [end split]

// [begin write]
void writePictures(const Gpu& gpu, vk::DescriptorSet set, std::uint32_t firstElement,
                   std::span<const vk::ImageView> pictures) {
    std::vector<vk::DescriptorImageInfo> images;
    images.reserve(pictures.size());
    for (const vk::ImageView picture : pictures) {
        images.push_back({.imageView = picture, .imageLayout = sampled.layout});
    }
    const vk::WriteDescriptorSet write{
        .dstSet = set,
        .dstBinding = 0,
        .dstArrayElement = firstElement,
        .descriptorCount = static_cast<std::uint32_t>(images.size()),
        .descriptorType = vk::DescriptorType::eSampledImage,
        .pImageInfo = images.data(),
    };
    gpu.device.updateDescriptorSets(write, {});
}
// [end write]

Pages::Pages(const Gpu& gpu, const Tower& tower)
    : tower_{tower}, allocator_{gpu, std::array{pictureBinding(pageSize)}},
      elementRange_{pushRange(vk::ShaderStageFlagBits::eFragment, 0, sizeof(std::uint32_t))},
      pipeline_{tower.createPipeline(shaders::towerArrayFrag, allocator_.layout(), {elementRange_})} {
    for (const Page& page : splitIntoPages(tower.pictures())) {
        sets_.push_back(allocator_.allocate());
        writePictures(gpu, sets_.back(), 0, page);
    }
}

CallCounts Pages::draw(const Frame& frame, std::uint32_t blockCount) const {
    CallCounts calls{.pushes = blockCount, .draws = blockCount};
    tower_.switchTo(frame, pipeline_);
    // [begin draw]
    vk::DescriptorSet bound;
    for (std::uint32_t block = 0; block < blockCount; ++block) {
        const vk::DescriptorSet page = sets_[pictureOf(block) / pageSize];
        const std::uint32_t element = pictureOf(block) % pageSize;
        if (page != bound) {
            pipeline_.bindPictures(frame, page);
            bound = page;
            ++calls.binds;
        }
        push(frame.commands, *pipeline_.layout, elementRange_, bytesOf(element));
        tower_.drawBlocks(frame, block, 1);
    }
    // [end draw]
    return calls;
}

} // namespace steps
