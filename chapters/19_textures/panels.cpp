#include "19_textures/panels.hpp"

#include "shaders/apart.frag.h"
#include "shaders/combined.frag.h"

#include <algorithm>
#include <array>

namespace steps {
namespace {

constexpr std::array panelFilters{vk::Filter::eNearest, vk::Filter::eLinear};
constexpr std::array panelModes{vk::SamplerAddressMode::eRepeat, vk::SamplerAddressMode::eMirroredRepeat,
                                vk::SamplerAddressMode::eClampToEdge, vk::SamplerAddressMode::eClampToBorder};

/// The wall has three columns and two rows, counted from the top left. A panel keeps the picture's shape.
ObjectBlock placePanel(std::size_t column, std::size_t row, vk::Extent2D pictureSize) {
    const glm::vec2 size{pictureSize.width, pictureSize.height};
    const glm::vec3 center{static_cast<float>(column) - 1, 0.5f - static_cast<float>(row), 0};
    return {.objectToWorld = placeAt(center, {0.94f * size / std::max(size.x, size.y), 1})};
}

vk::raii::Pipeline createPanelPipeline(const Gpu& gpu, std::span<const std::uint32_t> fragmentShader,
                                       vk::Format targetFormat, vk::PipelineLayout layout) {
    GraphicsPipelineBuilder builder = solidPipeline(fragmentShader, targetFormat);
    builder.rasterization.cullMode = vk::CullModeFlagBits::eNone;
    return builder.build(gpu, layout);
}

} // namespace

FilterPanels::FilterPanels(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight,
                           std::span<const Texture> textures)
    : pictureSize_{textures.front().image.extent}, square_{uploadSquare(gpu)},
      allocator_{gpu, textureBindings},
      renderer_{gpu, framesInFlight, panelFilters.size(), {allocator_.layout()}} {
    pipeline_ = createPanelPipeline(gpu, shaders::combinedFrag, targetFormat, renderer_.layout());
    // [begin combined-sets]
    for (const vk::Filter filter : panelFilters) {
        samplers_.emplace_back(gpu.device, describeSampler(filter, vk::SamplerAddressMode::eClampToEdge));
    }
    for (const Texture& texture : textures) {
        for (const vk::raii::Sampler& sampler : samplers_) {
            sets_.push_back(allocator_.allocate());
            writeTexture(gpu, sets_.back(), 0, *texture.view, *sampler);
        }
    }
    // [end combined-sets]
}

// [begin combined-draw]
void FilterPanels::draw(const Frame& frame, const OrbitCamera& camera, std::size_t texture) {
    frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline_);
    renderer_.setView(frame, camera);
    for (std::size_t row = 0; row < samplers_.size(); ++row) {
        renderer_.bindSet(frame, 2, sets_[texture * samplers_.size() + row]);
        renderer_.draw(frame, square_, placePanel(0, row, pictureSize_));
    }
}
// [end combined-draw]

AddressPanels::AddressPanels(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight,
                             std::span<const Texture> textures)
    : pictureSize_{textures.front().image.extent}, square_{uploadSquare(gpu)},
      imageAllocator_{gpu, std::array{fragmentBinding(0, vk::DescriptorType::eSampledImage)}},
      samplerAllocator_{gpu, std::array{fragmentBinding(0, vk::DescriptorType::eSampler)}},
      renderer_{
          gpu, framesInFlight, panelModes.size(), {imageAllocator_.layout(), samplerAllocator_.layout()}} {
    pipeline_ = createPanelPipeline(gpu, shaders::apartFrag, targetFormat, renderer_.layout());
    // [begin apart-sets]
    for (const Texture& texture : textures) {
        imageSets_.push_back(imageAllocator_.allocate());
        writeSampledImage(gpu, imageSets_.back(), 0, *texture.view);
    }
    for (const vk::Filter filter : panelFilters) {
        for (const vk::SamplerAddressMode mode : panelModes) {
            samplers_.emplace_back(gpu.device, describeSampler(filter, mode));
            samplerSets_.push_back(samplerAllocator_.allocate());
            writeSampler(gpu, samplerSets_.back(), 0, *samplers_.back());
        }
    }
    // [end apart-sets]
}

void AddressPanels::draw(const Frame& frame, const OrbitCamera& camera, std::size_t texture,
                         vk::Filter filter) {
    frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline_);
    renderer_.setView(frame, camera);
    // [begin apart-draw]
    renderer_.bindSet(frame, 2, imageSets_[texture]);
    const std::size_t first = filter == vk::Filter::eNearest ? 0 : panelModes.size();
    for (std::size_t mode = 0; mode < panelModes.size(); ++mode) {
        renderer_.bindSet(frame, 3, samplerSets_[first + mode]);
        renderer_.draw(frame, square_, placePanel(1 + mode % 2, mode / 2, pictureSize_));
    }
    // [end apart-draw]
}

} // namespace steps
