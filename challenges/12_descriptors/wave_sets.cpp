#include "challenge/wave_sets.hpp"

#include "12_descriptors/descriptors.hpp"

namespace steps {

WaveSets::WaveSets(const Gpu& gpu)
    : gpu_{gpu}, allocator_{gpu, waveBindings()},
      pipelineLayout_{createPipelineLayout(gpu, std::array{allocator_.layout()})} {}

std::vector<vk::DescriptorSetLayoutBinding> waveBindings() {
    const auto storageImages = [](std::uint32_t binding, std::uint32_t count) {
        return vk::DescriptorSetLayoutBinding{
            .binding = binding,
            .descriptorType = vk::DescriptorType::eStorageImage,
            .descriptorCount = count,
            .stageFlags = vk::ShaderStageFlagBits::eCompute,
        };
    };
    return {storageImages(0, 2), storageImages(2, 1), storageImages(3, 1)};
}

void WaveSets::pointAt(const std::array<vk::ImageView, 3>& heights, vk::ImageView canvas) {
    // The roles repeat after three steps. A set that never changes can serve any number of frames at once.
    while (sets_.size() < heights.size()) {
        sets_.push_back(allocator_.allocate());
    }
    for (std::size_t step = 0; step < sets_.size(); ++step) {
        const std::array<vk::DescriptorImageInfo, 2> past{{
            {.imageView = heights[step], .imageLayout = vk::ImageLayout::eGeneral},
            {.imageView = heights[(step + 1) % 3], .imageLayout = vk::ImageLayout::eGeneral},
        }};
        const vk::WriteDescriptorSet bothMoments{
            .dstSet = sets_[step],
            .dstBinding = 0,
            .descriptorCount = 2,
            .descriptorType = vk::DescriptorType::eStorageImage,
            .pImageInfo = past.data(),
        };
        gpu_.device.updateDescriptorSets(bothMoments, {});
        writeStorageImage(gpu_, sets_[step], 2, heights[(step + 2) % 3]);
        writeStorageImage(gpu_, sets_[step], 3, canvas);
    }
}

void WaveSets::bind(const vk::raii::CommandBuffer& commands, std::uint64_t step) const {
    const vk::DescriptorSet set = sets_[step % sets_.size()];
    commands.bindDescriptorSets(vk::PipelineBindPoint::eCompute, *pipelineLayout_, /*firstSet=*/0, set, {});
}

} // namespace steps
