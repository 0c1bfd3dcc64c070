#pragma once

#include "44_descriptor_heaps/heap.hpp"

namespace steps {

/// Makes element `index` of the heap's images show `image`, for the draws that come after these commands.
void recordImageChange(const Gpu& gpu, const vk::raii::CommandBuffer& commands, const DescriptorHeap& heap,
                       std::uint32_t index, const Image& image);

} // namespace steps
