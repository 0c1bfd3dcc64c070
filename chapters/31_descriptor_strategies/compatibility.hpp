#pragma once

#include "common/vulkan.hpp"

#include <vector>

namespace steps {

// [begin recipe]
/// What a pipeline layout is made from. Vulkan has no call that gives it back.
struct LayoutRecipe {
    std::vector<vk::DescriptorSetLayout> sets;
    std::vector<vk::PushConstantRange> constants;
};
// [end recipe]

/// How many sets, from set 0 up, stay usable when one of these layouts follows the other. It knows a set
/// layout by its handle, so it takes two that are defined alike for different. That costs only a bind.
std::size_t compatibleSetCount(const LayoutRecipe& first, const LayoutRecipe& second);

} // namespace steps
