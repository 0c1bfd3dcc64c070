// Tells a pipeline where in the heaps, or in the push data, each set and binding of its shaders is.
#pragma once

#include "44_descriptor_heaps/heap_layout.hpp"

#include <span>

namespace steps {

using Mapping = vk::DescriptorSetAndBindingMappingEXT;

// Each of these maps binding 0 of `set`, and no other binding.

/// The binding is the array's first descriptor. If it is an array too, element N is descriptor N.
Mapping mapToArray(std::uint32_t set, DescriptorArray array);

/// The push data has a 32-bit index at `pushOffset`, and the binding is descriptor index × `groupSize` of the
/// array. If the binding is an array too, its elements are the descriptors from that one on.
Mapping mapToPushedIndex(std::uint32_t set, DescriptorArray array, std::uint32_t pushOffset,
                         std::uint32_t groupSize = 1);

/// The binding is a uniform block, whose bytes are in the push data from `pushOffset` on.
Mapping mapToPushData(std::uint32_t set, std::uint32_t pushOffset);

struct HeapPipelineRequest {
    std::span<const std::uint32_t> vertexShader;
    std::span<const std::uint32_t> fragmentShader;
    /// For both shaders. A mapping that a shader does not use is ignored.
    std::span<const Mapping> mappings;
    vk::PipelineVertexInputStateCreateInfo vertexInput;
    vk::Format colorFormat = vk::Format::eUndefined;
    vk::Format depthFormat = vk::Format::eUndefined;
};

/// Solid triangles with the ordinary depth test, and no pipeline layout.
vk::raii::Pipeline createHeapPipeline(const Gpu& gpu, const HeapPipelineRequest& request);

} // namespace steps
