#pragma once

#include "05_device/gpu.hpp"

#include <span>
#include <vector>

namespace steps {

/// The descriptors of each type that `setCount` sets with these bindings take.
std::vector<vk::DescriptorPoolSize> poolSizesFor(std::span<const vk::DescriptorSetLayoutBinding> bindings,
                                                 std::uint32_t setCount);

// [begin class]
/// A set layout, and any number of sets of it. A pool cannot grow, so this adds pools, each twice as large.
class SetAllocator {
public:
    struct Pool {
        vk::raii::DescriptorPool handle;
        std::uint32_t capacity = 0;
        /// The sets are declared after the pool, so that they are freed before it is destroyed.
        std::vector<vk::raii::DescriptorSet> sets;
    };

    SetAllocator(const Gpu& gpu, std::span<const vk::DescriptorSetLayoutBinding> bindings);

    [[nodiscard]] vk::DescriptorSetLayout layout() const { return *layout_; }
    [[nodiscard]] std::span<const Pool> pools() const { return pools_; }

    /// The set lives until it is freed, or until the allocator is destroyed.
    vk::DescriptorSet allocate();
    /// The GPU must have finished with the set.
    void free(vk::DescriptorSet set);

private:
    Pool& poolWithRoom();

    const Gpu& gpu_;
    std::vector<vk::DescriptorSetLayoutBinding> bindings_;
    vk::raii::DescriptorSetLayout layout_;
    std::vector<Pool> pools_;
};
// [end class]

} // namespace steps
