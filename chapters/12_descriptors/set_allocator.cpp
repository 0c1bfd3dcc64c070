#include "12_descriptors/set_allocator.hpp"

#include "12_descriptors/descriptors.hpp"

namespace steps {

// [begin pool-sizes]
std::vector<vk::DescriptorPoolSize> poolSizesFor(std::span<const vk::DescriptorSetLayoutBinding> bindings,
                                                 std::uint32_t setCount) {
    // These count descriptors in the whole pool, not in each set. Entries of the same type add up.
    std::vector<vk::DescriptorPoolSize> sizes;
    for (const vk::DescriptorSetLayoutBinding& binding : bindings) {
        sizes.push_back(
            {.type = binding.descriptorType, .descriptorCount = binding.descriptorCount * setCount});
    }
    return sizes;
}
// [end pool-sizes]

SetAllocator::SetAllocator(const Gpu& gpu, std::span<const vk::DescriptorSetLayoutBinding> bindings)
    : gpu_{gpu}, bindings_{bindings.begin(), bindings.end()}, layout_{createSetLayout(gpu, bindings)} {}

// [begin grow]
SetAllocator::Pool& SetAllocator::poolWithRoom() {
    // We count the sets ourselves, because only some drivers report a full pool as an error.
    for (Pool& pool : pools_) {
        if (pool.sets.size() < pool.capacity) {
            return pool;
        }
    }
    const std::uint32_t capacity = pools_.empty() ? 2 : 2 * pools_.back().capacity;
    const std::vector<vk::DescriptorPoolSize> sizes = poolSizesFor(bindings_, capacity);
    const vk::DescriptorPoolCreateInfo createInfo{
        // A vk::raii::DescriptorSet frees itself, which is allowed only in a pool with this flag.
        .flags = vk::DescriptorPoolCreateFlagBits::eFreeDescriptorSet,
        .maxSets = capacity,
        .poolSizeCount = static_cast<std::uint32_t>(sizes.size()),
        .pPoolSizes = sizes.data(),
    };
    pools_.push_back({.handle = gpu_.device.createDescriptorPool(createInfo), .capacity = capacity});
    return pools_.back();
}
// [end grow]

// [begin allocate]
vk::DescriptorSet SetAllocator::allocate() {
    Pool& pool = poolWithRoom();
    std::vector<vk::raii::DescriptorSet> sets = gpu_.device.allocateDescriptorSets({
        .descriptorPool = *pool.handle,
        .descriptorSetCount = 1,
        .pSetLayouts = &*layout_,
    });
    pool.sets.push_back(std::move(sets.front()));
    return *pool.sets.back();
}

void SetAllocator::free(vk::DescriptorSet set) {
    for (Pool& pool : pools_) {
        std::erase_if(pool.sets, [set](const vk::raii::DescriptorSet& owner) { return *owner == set; });
    }
}
// [end allocate]

} // namespace steps
