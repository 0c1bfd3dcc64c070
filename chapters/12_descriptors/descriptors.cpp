#include "12_descriptors/descriptors.hpp"

#include "common/error.hpp"

#include <fmt/format.h>

namespace steps {

// [begin set-layout]
vk::raii::DescriptorSetLayout createSetLayout(const Gpu& gpu,
                                              std::span<const vk::DescriptorSetLayoutBinding> bindings) {
    return gpu.device.createDescriptorSetLayout({
        .bindingCount = static_cast<std::uint32_t>(bindings.size()),
        .pBindings = bindings.data(),
    });
}
// [end set-layout]

// [begin pipeline-layout]
vk::raii::PipelineLayout createPipelineLayout(const Gpu& gpu, std::span<const vk::DescriptorSetLayout> sets,
                                              std::span<const vk::PushConstantRange> constants) {
    // This limit is checked on every GPU, so that the programmer meets the error before a user does.
    if (sets.size() > portableSetCount) {
        throw Error{
            fmt::format("a pipeline layout with {} sets fails on GPUs that allow only {}. Merge some sets.",
                        sets.size(), portableSetCount)};
    }
    return gpu.device.createPipelineLayout({
        .setLayoutCount = static_cast<std::uint32_t>(sets.size()),
        .pSetLayouts = sets.data(),
        .pushConstantRangeCount = static_cast<std::uint32_t>(constants.size()),
        .pPushConstantRanges = constants.data(),
    });
}
// [end pipeline-layout]

// [begin write-image]
void writeStorageImage(const Gpu& gpu, vk::DescriptorSet set, std::uint32_t binding, vk::ImageView view) {
    // This only says which layout the image will be in. A barrier has to put it into that layout.
    const vk::DescriptorImageInfo image{.imageView = view, .imageLayout = vk::ImageLayout::eGeneral};
    const vk::WriteDescriptorSet write{
        .dstSet = set,
        .dstBinding = binding,
        .descriptorCount = 1,
        .descriptorType = vk::DescriptorType::eStorageImage,
        .pImageInfo = &image,
    };
    gpu.device.updateDescriptorSets(write, {});
}
// [end write-image]

// [begin write-buffer]
void writeUniformBuffer(const Gpu& gpu, vk::DescriptorSet set, std::uint32_t binding,
                        const vk::DescriptorBufferInfo& range) {
    const vk::WriteDescriptorSet write{
        .dstSet = set,
        .dstBinding = binding,
        .descriptorCount = 1,
        .descriptorType = vk::DescriptorType::eUniformBuffer,
        .pBufferInfo = &range,
    };
    gpu.device.updateDescriptorSets(write, {});
}
// [end write-buffer]

} // namespace steps
