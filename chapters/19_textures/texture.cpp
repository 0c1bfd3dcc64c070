#include "19_textures/texture.hpp"

#include "11_images/transfer.hpp"
#include "common/error.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace steps {
namespace {

// [begin write]
void writeImageDescriptor(const Gpu& gpu, vk::DescriptorSet set, std::uint32_t binding,
                          vk::DescriptorType type, const vk::DescriptorImageInfo& contents) {
    const vk::WriteDescriptorSet write{
        .dstSet = set,
        .dstBinding = binding,
        .descriptorCount = 1,
        .descriptorType = type,
        .pImageInfo = &contents,
    };
    gpu.device.updateDescriptorSets(write, {});
}
// [end write]

} // namespace

void requireTextureFits(const Gpu& gpu, const Picture& picture, const std::string& name) {
    const std::uint32_t most = gpu.info.limits.maxImageDimension2D;
    if (std::max(picture.width, picture.height) > most) {
        throw Error{fmt::format("cannot use {}: its size of {}x{} is past this GPU's limit of {} a side. "
                                "Scale it down.",
                                name, picture.width, picture.height, most)};
    }
}

// [begin create]
Texture createTexture(const Gpu& gpu, const Picture& picture, vk::Format format) {
    const ImageRequest request{
        .format = format,
        .extent = {.width = picture.width, .height = picture.height},
        .usage = vk::ImageUsageFlagBits::eSampled | vk::ImageUsageFlagBits::eTransferDst,
    };
    Image image = createImage(gpu, request);
    uploadLayer(gpu, image, 0, std::as_bytes(std::span{picture.bytes}), /*next=*/sampled);
    vk::raii::ImageView view = createView(gpu, image);
    return {.image = std::move(image), .view = std::move(view)};
}
// [end create]

// [begin sampler]
vk::SamplerCreateInfo describeSampler(vk::Filter filter, vk::SamplerAddressMode addressMode) {
    return {
        .magFilter = filter,
        .minFilter = filter,
        .addressModeU = addressMode,
        .addressModeV = addressMode,
        .addressModeW = addressMode,
        .maxLod = 0.25f, // At 0, minFilter would never be used. Chapter 20 has the reason.
        .borderColor = vk::BorderColor::eFloatTransparentBlack,
    };
}
// [end sampler]

// [begin combined]
void writeTexture(const Gpu& gpu, vk::DescriptorSet set, std::uint32_t binding, vk::ImageView view,
                  vk::Sampler sampler) {
    writeImageDescriptor(gpu, set, binding, vk::DescriptorType::eCombinedImageSampler,
                         {.sampler = sampler, .imageView = view, .imageLayout = sampled.layout});
}
// [end combined]

// [begin apart]
void writeSampledImage(const Gpu& gpu, vk::DescriptorSet set, std::uint32_t binding, vk::ImageView view) {
    writeImageDescriptor(gpu, set, binding, vk::DescriptorType::eSampledImage,
                         {.imageView = view, .imageLayout = sampled.layout});
}

void writeSampler(const Gpu& gpu, vk::DescriptorSet set, std::uint32_t binding, vk::Sampler sampler) {
    writeImageDescriptor(gpu, set, binding, vk::DescriptorType::eSampler, {.sampler = sampler});
}
// [end apart]

} // namespace steps
