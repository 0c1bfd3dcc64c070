#pragma once

#include "05_device/gpu.hpp"
#include "32_shader_tooling/reflection.hpp"

namespace steps {

/// One shader of a pipeline, and what reflect() says of it.
struct ReflectedStage {
    vk::ShaderStageFlagBits stage = vk::ShaderStageFlagBits::eVertex;
    ShaderInterface shader;
};

using SetBindings = std::vector<vk::DescriptorSetLayoutBinding>;

struct MergedLayout {
    /// Item N is for set N.
    std::vector<vk::raii::DescriptorSetLayout> sets;
    /// Its size is 0 where no stage has push constants.
    vk::PushConstantRange pushRange;
    vk::raii::PipelineLayout handle{nullptr};
};

/// Item N has the bindings of set N. It throws an Error where stages disagree about a binding's type.
std::vector<SetBindings> mergeSets(std::span<const ReflectedStage> stages);

MergedLayout createMergedLayout(const Gpu& gpu, std::span<const ReflectedStage> stages);

} // namespace steps
