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

/// A GPU snaps vertices to a fraction of a pixel. Near the horizon that is a long distance on the floor, and
/// on one huge square it would shift the texture everywhere. So the floor is a grid, with its smallest cells
/// in the middle.
Mesh uploadGround(const Gpu& gpu) {
    constexpr std::uint32_t lines = 33;
    std::vector<SolidVertex> vertices;
    std::vector<std::uint32_t> indices;
    for (std::uint32_t here = 0; here < lines * lines; ++here) {
        const glm::uvec2 cell{here % lines, here / lines};
        const glm::vec2 even = glm::vec2{cell} / (lines - 1.0f) * 2.0f - 1.0f;
        const glm::vec2 place = even * even * even / 2.0f;
        vertices.push_back({.position = {place.x, 0, place.y}, .normal = {0, 1, 0}, .uv = place + 0.5f});
        if (cell.x + 1 < lines && cell.y + 1 < lines) {
            indices.insert(indices.end(),
                           {here, here + lines, here + lines + 1, here, here + lines + 1, here + 1});
        }
    }
    return uploadMesh(gpu, std::as_bytes(std::span{vertices}), indices);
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
    : textureSize_{texture.image.extent}, ground_{uploadGround(gpu)}, allocator_{gpu, textureBindings},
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

    beginRendering(frame.commands, frame.view, frame.extent, {.red = 0.3f, .green = 0.55f, .blue = 0.9f});
    setViewportAndScissor(frame.commands, frame.extent);
    frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline_);
    renderer_.setView(frame, camera);
    const vk::DescriptorSet set = sets_[switches.mipmaps ? (switches.anisotropy ? 2 : 1) : 0];
    frame.commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, renderer_.layout(), /*firstSet=*/2,
                                      set, {});
    push(frame.commands, renderer_.layout(), range_, bytesOf(constants));
    renderer_.draw(frame, ground_, {placeAt({0, 0, 0}, glm::vec3{floorSide})});
    frame.commands.endRendering();
}

} // namespace steps
