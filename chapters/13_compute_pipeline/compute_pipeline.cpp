#include "13_compute_pipeline/compute_pipeline.hpp"

namespace steps {

// [begin module]
vk::raii::ShaderModule createShaderModule(const Gpu& gpu, std::span<const std::uint32_t> spirv) {
    // The code is in 32-bit words, but its size is in bytes.
    return gpu.device.createShaderModule({.codeSize = spirv.size_bytes(), .pCode = spirv.data()});
}
// [end module]

// [begin pipeline]
vk::raii::Pipeline createComputePipeline(const Gpu& gpu, std::span<const std::uint32_t> spirv,
                                         vk::PipelineLayout layout) {
    // The pipeline keeps its own compiled code, so the module may go when we return.
    const vk::raii::ShaderModule shader = createShaderModule(gpu, spirv);
    const vk::ComputePipelineCreateInfo createInfo{
        .stage = {.stage = vk::ShaderStageFlagBits::eCompute, .module = *shader, .pName = "main"},
        .layout = layout,
    };
    return gpu.device.createComputePipeline(/*pipelineCache=*/nullptr, createInfo);
}
// [end pipeline]

// [begin group-count]
std::uint32_t groupCount(std::uint32_t items, std::uint32_t groupSize) {
    // We round up, so that the last few items get a workgroup too.
    return (items + groupSize - 1) / groupSize;
}
// [end group-count]

} // namespace steps
