#pragma once

#include "31_descriptor_strategies/tower.hpp"

namespace steps {

/// A set for each picture, written once and kept.
class KeptSets {
public:
    KeptSets(const Gpu& gpu, const Tower& tower);

    CallCounts draw(const Frame& frame, std::uint32_t blockCount) const;

private:
    const Tower& tower_;
    SetAllocator allocator_;
    std::vector<vk::DescriptorSet> sets_;
    BlockPipeline pipeline_;
};

} // namespace steps
