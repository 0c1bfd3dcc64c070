#include "20_mipmaps/floor.hpp"

#include "14_graphics_pipeline/rendering.hpp"
#include "16_push_constants/constants.hpp"
#include "shaders/floor.frag.h"

#include <cmath>

namespace steps {
namespace {

constexpr float floorSide = 400;

struct FloorConstants {
    glm::vec2 repeats;
    vk::Bool32 showLevels = VK_FALSE;
};

/// `x` and `y` count texels from the tile's center.
glm::u8vec3 tileColor(int x, int y, bool dark) {
    const int diamond = std::abs(x) + std::abs(y);
    if (std::max(std::abs(x), std::abs(y)) > 61) {
        return {45, 40, 40};
    }
    if (diamond < 56 && diamond / 4 % 2 == 1) {
        return dark ? glm::u8vec3{245, 205, 110} : glm::u8vec3{190, 70, 45};
    }
    return dark ? glm::u8vec3{20, 75, 110} : glm::u8vec3{240, 232, 215};
}

} // namespace

Picture paintTiles() {
    constexpr int tile = 128;
    Picture picture{.width = 2 * tile, .height = 2 * tile};
    for (int y = 0; y < 2 * tile; ++y) {
        for (int x = 0; x < 2 * tile; ++x) {
            const glm::u8vec3 color =
                tileColor(x % tile - tile / 2, y % tile - tile / 2, x / tile != y / tile);
            picture.bytes.insert(picture.bytes.end(), {color.r, color.g, color.b, 255});
        }
    }
    return picture;
}

Floor::Floor(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight, const Texture& texture)
    : textureSize_{texture.image.extent}, square_{uploadSquare(gpu)}, allocator_{gpu, textureBindings},
      range_{pushRange(vk::ShaderStageFlagBits::eFragment, 0, sizeof(FloorConstants))},
      renderer_{gpu, framesInFlight, 1, {allocator_.layout()}, {&range_, 1}},
      pipeline_{solidPipeline(shaders::floorFrag, targetFormat).build(gpu, renderer_.layout())} {
    // [begin samplers]
    const vk::SamplerCreateInfo allLevels =
        describeMipSampler(gpu, texture.image.format, vk::SamplerAddressMode::eRepeat);
    vk::SamplerCreateInfo firstLevel = allLevels;
    firstLevel.maxLod = 0;
    for (const vk::SamplerCreateInfo& sampler : {firstLevel, allLevels, withAnisotropy(gpu, allLevels)}) {
        samplers_.emplace_back(gpu.device, sampler);
        sets_.push_back(allocator_.allocate());
        writeTexture(gpu, sets_.back(), 0, *texture.view, *samplers_.back());
    }
    // [end samplers]
}

void Floor::record(const Frame& frame, const OrbitCamera& camera, const FloorSwitches& switches) {
    const glm::vec2 size{textureSize_.width, textureSize_.height};
    const FloorConstants constants{.repeats = floorSide / 2 * size.x / size,
                                   .showLevels = switches.showLevels};
    const glm::mat4 lyingDown = glm::rotate(glm::mat4{1}, glm::radians(-90.0f), glm::vec3{1, 0, 0});

    beginRendering(frame.commands, frame.view, frame.extent, {.red = 0.3f, .green = 0.55f, .blue = 0.9f});
    setViewportAndScissor(frame.commands, frame.extent);
    frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline_);
    renderer_.setView(frame, camera);
    renderer_.bindSet(frame, 2, sets_[switches.mipmaps ? (switches.anisotropy ? 2 : 1) : 0]);
    push(frame.commands, renderer_.layout(), range_, bytesOf(constants));
    renderer_.draw(frame, square_, {glm::scale(lyingDown, glm::vec3{floorSide})});
    frame.commands.endRendering();
}

} // namespace steps
