#include "31_descriptor_strategies/kept_sets.hpp"

#include "shaders/tower_single.frag.h"

namespace steps {

KeptSets::KeptSets(const Gpu& gpu, const Tower& tower)
    : tower_{tower}, allocator_{gpu, onePicture},
      pipeline_{tower.createPipeline(shaders::towerSingleFrag, allocator_.layout())} {
    for (const vk::ImageView picture : tower.pictures()) {
        sets_.push_back(allocator_.allocate());
        writeSampledImage(gpu, sets_.back(), 0, picture);
    }
}

CallCounts KeptSets::draw(const Frame& frame, std::uint32_t blockCount) const {
    // [begin draw]
    tower_.switchTo(frame, pipeline_);
    for (std::uint32_t block = 0; block < blockCount; ++block) {
        pipeline_.bindPictures(frame, sets_[pictureOf(block)]);
        tower_.drawBlocks(frame, block, 1);
    }
    // [end draw]
    return {.binds = blockCount, .draws = blockCount};
}

} // namespace steps
