#pragma once

#include "31_descriptor_strategies/tower.hpp"

namespace steps {

/// The flags for update-after-bind. The binding, the set layout and the pool each need their own.
struct TableFlags {
    vk::DescriptorBindingFlags binding;
    vk::DescriptorSetLayoutCreateFlags layout;
    vk::DescriptorPoolCreateFlags pool;
};

TableFlags chooseTableFlags();

/// How many pictures the table has room for: 1024, or as many as the GPU allows.
std::uint32_t chooseTableSize(const vk::PhysicalDeviceVulkan12Properties& limits);

/// One set with every picture, and one draw for all blocks. A picture is added when a block first shows it.
class BindlessTable {
public:
    /// It needs the features in support.hpp, and a size of pictureCount or more.
    BindlessTable(const Gpu& gpu, const Tower& tower, std::uint32_t size);

    CallCounts draw(const Frame& frame, std::uint32_t blockCount);

private:
    const Gpu& gpu_;
    const Tower& tower_;
    vk::raii::DescriptorSetLayout layout_;
    vk::raii::DescriptorPool pool_;
    vk::DescriptorSet set_;
    BlockPipeline pipeline_;
    /// The elements before this one hold a picture.
    std::uint32_t written_ = 0;
};

} // namespace steps
