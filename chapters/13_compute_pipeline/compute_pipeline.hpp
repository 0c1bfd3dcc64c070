#pragma once

#include "05_device/gpu.hpp"

#include <span>

namespace steps {

vk::raii::ShaderModule createShaderModule(const Gpu& gpu, std::span<const std::uint32_t> spirv);

vk::raii::Pipeline createComputePipeline(const Gpu& gpu, std::span<const std::uint32_t> spirv,
                                         vk::PipelineLayout layout);

/// How many workgroups of `groupSize` it takes to cover `items`.
std::uint32_t groupCount(std::uint32_t items, std::uint32_t groupSize);

} // namespace steps
