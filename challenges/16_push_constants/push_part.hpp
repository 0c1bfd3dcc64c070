#pragma once

#include "common/vulkan.hpp"

#include <span>

namespace steps {

/// Sets the push constants from `offset` on to `bytes`, for every stage that can read them. `ranges` are
/// those that the layout was made with. The offset and the number of bytes are multiples of 4.
void pushPart(const vk::raii::CommandBuffer& commands, vk::PipelineLayout layout,
              std::span<const vk::PushConstantRange> ranges, std::uint32_t offset,
              std::span<const std::byte> bytes);

} // namespace steps
