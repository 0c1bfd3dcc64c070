#include "terrain/terrain.hpp"

#include "12_descriptors/descriptors.hpp"
#include "12_descriptors/set_allocator.hpp"
#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "15_vertex_buffers/mesh.hpp"
#include "16_push_constants/constants.hpp"
#include "18_depth_stencil/depth.hpp"
#include "20_mipmaps/mipmaps.hpp"
#include "20_mipmaps/transition.hpp"
#include "shaders/terrain.frag.h" // shaders::terrainFrag
#include "shaders/terrain.vert.h" // shaders::terrainVert

#include <algorithm>
#include <array>

namespace steps {
namespace {

// [begin mesh]
struct GridPoint {
    glm::vec3 position;
    glm::vec3 normal;
    glm::vec2 uv;
};

Mesh uploadGrid(const Gpu& gpu, const Terrain& terrain) {
    const glm::ivec2 last{terrain.columns - 1, terrain.rows - 1};
    const auto heightAt = [&](int i, int j) {
        return terrain.heights[std::clamp(j, 0, last.y) * terrain.columns + std::clamp(i, 0, last.x)];
    };
    std::vector<GridPoint> points;
    std::vector<std::uint32_t> indices;
    for (int j = 0; j <= last.y; ++j) {
        for (int i = 0; i <= last.x; ++i) {
            if (i < last.x && j < last.y) {
                const auto here = static_cast<std::uint32_t>(points.size());
                const std::uint32_t below = here + terrain.columns;
                indices.insert(indices.end(), {here, below, here + 1, here + 1, below, below + 1});
            }
            const glm::vec2 place{i, j};
            const glm::vec3 outward{heightAt(i - 1, j) - heightAt(i + 1, j), 2 * terrain.spacing,
                                    heightAt(i, j - 1) - heightAt(i, j + 1)};
            points.push_back({
                .position = {terrain.spacing * place.x, heightAt(i, j), terrain.spacing * place.y},
                .normal = glm::normalize(outward),
                .uv = place / glm::vec2{last},
            });
        }
    }
    return uploadMesh(gpu, std::as_bytes(std::span{points}), indices);
}
// [end mesh]

// [begin chain]
/// shrink() averages every channel, so only the alpha is left to put right.
Texels shrinkKeepingRoads(const Texels& source) {
    Texels level = shrink(source);
    for (std::uint32_t y = 0; y < source.extent.height; ++y) {
        for (std::uint32_t x = 0; x < source.extent.width; ++x) {
            std::byte& road = level.bytes[4 * std::size_t{y / 2 * level.extent.width + x / 2} + 3];
            road = std::max(road, source.bytes[4 * std::size_t{y * source.extent.width + x} + 3]);
        }
    }
    return level;
}

Texture uploadMap(const Gpu& gpu, const Picture& map) {
    Texels level = toTexels(map, vk::Format::eR8G8B8A8Srgb);
    Image image =
        createImage(gpu, {.format = level.format,
                          .extent = level.extent,
                          .usage = vk::ImageUsageFlagBits::eTransferDst | vk::ImageUsageFlagBits::eSampled,
                          .levels = levelCount(level.extent)});
    std::vector<std::byte> bytes;
    std::vector<vk::BufferImageCopy> regions;
    for (std::uint32_t number = 0; number < image.levels; ++number) {
        if (number > 0) {
            level = shrinkKeepingRoads(level);
        }
        regions.push_back({
            .bufferOffset = bytes.size(),
            .imageSubresource = {.aspectMask = vk::ImageAspectFlagBits::eColor,
                                 .mipLevel = number,
                                 .layerCount = 1},
            .imageExtent = toExtent3D(level.extent),
        });
        bytes.insert(bytes.end(), level.bytes.begin(), level.bytes.end());
    }

    const vk::ImageSubresourceRange allLevels{
        .aspectMask = vk::ImageAspectFlagBits::eColor, .levelCount = image.levels, .layerCount = 1};
    const ImageUse copied{.stages = vk::PipelineStageFlagBits2::eCopy,
                          .access = vk::AccessFlagBits2::eTransferWrite,
                          .layout = vk::ImageLayout::eTransferDstOptimal};
    const Buffer staging = createStagingBuffer(gpu, bytes);
    runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) {
        recordBarrier(commands, transition(*image.handle, allLevels, {}, copied));
        commands.copyBufferToImage(*staging.handle, *image.handle, copied.layout, regions);
        recordBarrier(commands, transition(*image.handle, allLevels, copied, sampled));
    });
    vk::raii::ImageView view = gpu.device.createImageView({.image = *image.handle,
                                                           .viewType = vk::ImageViewType::e2D,
                                                           .format = image.format,
                                                           .subresourceRange = allLevels});
    return {.image = std::move(image), .view = std::move(view)};
}
// [end chain]

// [begin pipeline]
/// Each vec3 shares its 16 bytes with the float after it.
struct TerrainConstants {
    glm::mat4 worldToClip;
    glm::vec3 eye;
    float detailDistance = 0;
    glm::vec3 sun;
    float ambient = 0;
    float snowLine = 0;
};

vk::raii::Pipeline createTerrainPipeline(const Gpu& gpu, vk::Format color, vk::Format depth,
                                         vk::PipelineLayout layout) {
    const vk::VertexInputBindingDescription binding{.binding = 0, .stride = sizeof(GridPoint)};
    const std::array<vk::VertexInputAttributeDescription, 3> attributes{{
        {.location = 0, .format = vk::Format::eR32G32B32Sfloat, .offset = offsetof(GridPoint, position)},
        {.location = 1, .format = vk::Format::eR32G32B32Sfloat, .offset = offsetof(GridPoint, normal)},
        {.location = 2, .format = vk::Format::eR32G32Sfloat, .offset = offsetof(GridPoint, uv)},
    }};
    GraphicsPipelineBuilder builder;
    builder.vertexInput.setVertexBindingDescriptions(binding).setVertexAttributeDescriptions(attributes);
    builder.depthStencil = nearestWins;
    builder.depthFormat = depth;
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::terrainVert)
        .addShader(vk::ShaderStageFlagBits::eFragment, shaders::terrainFrag)
        .addColorAttachment(color);
    return builder.build(gpu, layout);
}
// [end pipeline]

} // namespace

void showTerrain(const Gpu& gpu, FrameLoop& loop, const Terrain& terrain,
                 const std::function<OrbitCamera()>& readCamera) {
    // [begin show]
    const Mesh grid = uploadGrid(gpu, terrain);
    const Texture map = uploadMap(gpu, terrain.map);
    const vk::raii::Sampler sampler{
        gpu.device, describeMipSampler(gpu, map.image.format, vk::SamplerAddressMode::eClampToEdge)};
    SetAllocator sets{gpu, textureBindings};
    const vk::DescriptorSet set = sets.allocate();
    writeTexture(gpu, set, 0, *map.view, *sampler);

    const vk::PushConstantRange range = pushRange(
        vk::ShaderStageFlagBits::eVertex | vk::ShaderStageFlagBits::eFragment, 0, sizeof(TerrainConstants));
    const vk::raii::PipelineLayout layout =
        createPipelineLayout(gpu, std::array{sets.layout()}, std::span{&range, 1});
    const vk::Format depthFormat = chooseDepthFormat(gpu);
    const vk::raii::Pipeline pipeline = createTerrainPipeline(gpu, loop.format(), depthFormat, *layout);

    std::optional<Attachment> depth;
    const auto resize = [&](vk::Extent2D extent) {
        depth.emplace(createDepthBuffer(gpu, depthFormat, extent));
    };
    const auto draw = [&](const Frame& frame) {
        const OrbitCamera camera = readCamera();
        const TerrainConstants constants{
            .worldToClip = camera.viewToClip(frame.extent) * camera.worldToView(),
            .eye = camera.eye(),
            .detailDistance = terrain.detailDistance,
            .sun = terrain.sun,
            .ambient = terrain.ambient,
            .snowLine = terrain.snowLine,
        };
        beginRendering(frame, openSea, depth.value());
        frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline);
        frame.commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout, 0, set, {});
        push(frame.commands, *layout, range, bytesOf(constants));
        bindMesh(frame.commands, grid);
        frame.commands.drawIndexed(grid.indexCount, 1, 0, 0, 0);
        frame.commands.endRendering();
    };
    loop.run({.resize = resize, .draw = draw});
    // [end show]
}

} // namespace steps
