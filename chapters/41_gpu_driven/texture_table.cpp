#include "41_gpu_driven/texture_table.hpp"

#include "20_mipmaps/mipmaps.hpp"
#include "31_descriptor_strategies/bindless.hpp"
#include "31_descriptor_strategies/frame_pools.hpp"
#include "31_descriptor_strategies/pages.hpp"
#include "31_descriptor_strategies/support.hpp"
#include "common/error.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace steps {
namespace {

constexpr vk::Format tableFormat = vk::Format::eR8G8B8A8Srgb;

} // namespace

TextureTable::TextureTable(const Gpu& gpu, std::span<const Picture> pictures)
    : sampler_{gpu.device, describeMipSampler(gpu, tableFormat, vk::SamplerAddressMode::eRepeat)} {
    // The sampler is one of the set's descriptors too.
    const std::uint32_t room = std::max(chooseTableSize(queryLimits12(gpu)), 1U) - 1;
    if (pictures.size() > room) {
        throw Unsupported{fmt::format("the table has room for {} textures on this GPU, and the scene has {}.",
                                      room, pictures.size())};
    }
    std::vector<vk::ImageView> views;
    for (const Picture& picture : pictures) {
        textures_.push_back(
            createMipmappedTexture(gpu, toTexels(picture, tableFormat), chooseMipMethod(gpu, tableFormat)));
        views.push_back(*textures_.back().view);
    }

    // The table never changes, but an update-after-bind set has far higher limits on many GPUs.
    const TableFlags flags = chooseTableFlags();
    std::array bindings{fragmentBinding(0, vk::DescriptorType::eSampledImage),
                        fragmentBinding(1, vk::DescriptorType::eSampler)};
    bindings[0].descriptorCount = static_cast<std::uint32_t>(views.size());
    const std::array flagsOfEach{flags.binding, vk::DescriptorBindingFlags{}};
    const vk::DescriptorSetLayoutBindingFlagsCreateInfo bindingFlags{.bindingCount = 2,
                                                                     .pBindingFlags = flagsOfEach.data()};
    layout_ = gpu.device.createDescriptorSetLayout(
        {.pNext = &bindingFlags, .flags = flags.layout, .bindingCount = 2, .pBindings = bindings.data()});
    const std::vector<vk::DescriptorPoolSize> sizes = poolSizesFor(bindings, 1);
    pool_ = gpu.device.createDescriptorPool({.flags = flags.pool,
                                             .maxSets = 1,
                                             .poolSizeCount = static_cast<std::uint32_t>(sizes.size()),
                                             .pPoolSizes = sizes.data()});
    set_ = allocateFrom(gpu, *pool_, *layout_);
    writePictures(gpu, set_, 0, views);
    writeSampler(gpu, set_, 1, *sampler_);
}

} // namespace steps
