#pragma once

#include "common/vulkan.hpp"

#include <vector>

namespace steps {

// [begin recipe]
/// What a pipeline layout is made from. Vulkan has no call that gives it back.
struct LayoutDescription {
    std::vector<vk::DescriptorSetLayout> sets;
    std::vector<vk::PushConstantRange> constants;
};
// [end recipe]

/// How many sets, from set 0 up, stay bound when one of these layouts follows the other. Set layouts are
/// compared by handle, so two that are defined alike count as different. That costs only an extra bind.
std::size_t compatibleSetCount(const LayoutDescription& first, const LayoutDescription& second);

} // namespace steps
