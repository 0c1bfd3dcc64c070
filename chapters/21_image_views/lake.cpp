#include "21_image_views/lake.hpp"

#include "16_push_constants/constants.hpp"
#include "20_mipmaps/mipmaps.hpp"
#include "21_image_views/sky.hpp"
#include "21_image_views/sphere.hpp"
#include "shaders/layer.frag.h"
#include "shaders/mirror.frag.h"
#include "shaders/skybox.frag.h"

namespace steps {

Lake::Lake(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight)
    : gpu_{gpu}, depthFormat_{chooseDepthFormat(gpu)}, sky_{paintSky(gpu, 512)},
      sampler_{gpu.device, describeMipSampler(gpu, sky_.format, vk::SamplerAddressMode::eClampToEdge)},
      allocator_{gpu, textureBindings}, cube_{uploadCube(gpu)}, sphere_{uploadSphere(gpu)},
      square_{uploadSquare(gpu)},
      layerRange_{pushRange(vk::ShaderStageFlagBits::eFragment, 0, sizeof(float))},
      renderer_{gpu, framesInFlight, 4 + cubeFaces, {allocator_.layout()}, {&layerRange_, 1}},
      skyPipeline_{createPipeline(shaders::skyboxFrag, targetFormat, vk::CullModeFlagBits::eFront)},
      mirrorPipeline_{createPipeline(shaders::mirrorFrag, targetFormat, vk::CullModeFlagBits::eBack)},
      layerPipeline_{createPipeline(shaders::layerFrag, targetFormat, vk::CullModeFlagBits::eNone)} {
    // [begin looks]
    vk::ComponentMapping redForBlue;
    if (canSwizzle(gpu)) {
        redForBlue.r = vk::ComponentSwizzle::eB;
        redForBlue.b = vk::ComponentSwizzle::eR;
    }
    for (const vk::Format format : {vk::Format::eR8G8B8A8Srgb, vk::Format::eR8G8B8A8Unorm}) {
        viewSets_.push_back(addViewSets(format, {}));
        viewSets_.push_back(addViewSets(format, redForBlue));
    }
    // [end looks]
}

vk::DescriptorSet Lake::addView(const ViewRequest& request) {
    views_.push_back(createImageView(gpu_, sky_, request));
    const vk::DescriptorSet set = allocator_.allocate();
    writeTexture(gpu_, set, 0, *views_.back(), *sampler_);
    return set;
}

// [begin views]
Lake::ViewSets Lake::addViewSets(vk::Format format, const vk::ComponentMapping& swizzle) {
    const auto cubeFrom = [&](std::uint32_t level) {
        return addView(
            {.type = vk::ImageViewType::eCube, .format = format, .firstLevel = level, .swizzle = swizzle});
    };
    return {
        .cubes = {cubeFrom(0), cubeFrom(6), cubeFrom(8)},
        .layers = addView({.type = vk::ImageViewType::e2DArray, .format = format, .swizzle = swizzle}),
    };
}
// [end views]

vk::raii::Pipeline Lake::createPipeline(std::span<const std::uint32_t> fragmentShader,
                                        vk::Format targetFormat, vk::CullModeFlags culled) const {
    GraphicsPipelineBuilder builder = solidPipeline(fragmentShader, targetFormat);
    builder.rasterization.cullMode = culled;
    builder.depthStencil = nearestWins;
    builder.depthFormat = depthFormat_;
    return builder.build(gpu_, renderer_.layout());
}

void Lake::resize(vk::Extent2D extent) {
    depth_.emplace(createDepthBuffer(gpu_, depthFormat_, extent));
}

void Lake::drawLayers(const Frame& frame, vk::DescriptorSet layers) {
    frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *layerPipeline_);
    frame.commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, renderer_.layout(), /*firstSet=*/2,
                                      layers, {});
    for (std::uint32_t face = 0; face < cubeFaces; ++face) {
        const auto layer = static_cast<float>(face);
        push(frame.commands, renderer_.layout(), layerRange_, bytesOf(layer));
        renderer_.draw(frame, square_, {placeAt({0.8f * (layer - 2.5f), -1.3f, 0}, glm::vec3{0.75f})});
    }
}

void Lake::record(const Frame& frame, const OrbitCamera& camera, const LakeSwitches& switches) {
    const ViewSets& sets = viewSets_[(switches.srgb ? 0 : 2) + (switches.swizzle ? 1 : 0)];
    beginRendering(frame, night, depth_.value());
    renderer_.setView(frame, camera);

    // [begin draw]
    frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *mirrorPipeline_);
    for (std::size_t ball = 0; ball < sets.cubes.size(); ++ball) {
        const glm::vec3 center{1.6f * (static_cast<float>(ball) - 1), 0, 0};
        frame.commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, renderer_.layout(),
                                          /*firstSet=*/2, sets.cubes[switches.levelRanges ? ball : 0], {});
        renderer_.draw(frame, sphere_, {placeAt(center, glm::vec3{1.45f}), {0.9f, 0.9f, 0.9f, 1}});
    }

    // The skybox is the inside of a cube that moves with the camera, and just fits within the far plane. It
    // is drawn last, so that the depth test skips its hidden pixels.
    frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *skyPipeline_);
    frame.commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, renderer_.layout(), /*firstSet=*/2,
                                      sets.cubes[0], {});
    renderer_.draw(frame, cube_, {placeAt(camera.eye(), glm::vec3{1.1f * camera.farPlane})});
    // [end draw]

    if (switches.showLayers) {
        drawLayers(frame, sets.layers);
    }
    frame.commands.endRendering();
}

} // namespace steps
