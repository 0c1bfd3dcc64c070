#include "terrain/terrain.hpp"

#include "10_buffers/buffer.hpp"
#include "12_descriptors/descriptors.hpp"
#include "12_descriptors/set_allocator.hpp"
#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "16_push_constants/constants.hpp"
#include "18_depth_stencil/depth.hpp"
#include "20_mipmaps/mipmaps.hpp"
#include "20_mipmaps/transition.hpp"
#include "shaders/terrain.frag.h"
#include "shaders/terrain.vert.h"

#include <algorithm>
#include <array>

namespace steps {
namespace {

struct Constants {
    glm::mat4 worldToClip;
    glm::vec3 eye;
    float detailDistance;
    glm::vec3 sun;
    float ambient;
    glm::uvec2 points;
    float spacing;
    float snowLine;
};

constexpr std::array bindings{
    vk::DescriptorSetLayoutBinding{
        .binding = 0,
        .descriptorType = vk::DescriptorType::eStorageBuffer,
        .descriptorCount = 1,
        .stageFlags = vk::ShaderStageFlagBits::eVertex,
    },
    fragmentBinding(1, vk::DescriptorType::eSampledImage),
    fragmentBinding(2, vk::DescriptorType::eSampler),
};

/// Each level comes straight from the map, so that rounding does not add up along the chain.
void appendLevel(std::vector<std::uint8_t>& bytes, const Picture& map, vk::Extent2D extent) {
    const std::size_t across = map.width / extent.width;
    const std::size_t down = map.height / extent.height;
    for (std::size_t top = 0; top < map.height; top += down) {
        for (std::size_t left = 0; left < map.width; left += across) {
            glm::dvec3 sum{0};
            std::uint8_t road = 0;
            for (std::size_t index = 0; index < across * down; ++index) {
                const std::uint8_t* texel =
                    &map.bytes[4 * ((top + index / across) * map.width + left + index % across)];
                sum += glm::dvec3{decodeSrgb(texel[0]), decodeSrgb(texel[1]), decodeSrgb(texel[2])};
                road = std::max(road, texel[3]);
            }
            const glm::vec3 light{sum / static_cast<double>(across * down)};
            bytes.insert(bytes.end(), {encodeSrgb(light.r), encodeSrgb(light.g), encodeSrgb(light.b), road});
        }
    }
}

Texture uploadMap(const Gpu& gpu, const Picture& map) {
    const vk::Extent2D extent{.width = map.width, .height = map.height};
    Image image =
        createImage(gpu, {
                             .format = vk::Format::eR8G8B8A8Srgb,
                             .extent = extent,
                             .usage = vk::ImageUsageFlagBits::eSampled | vk::ImageUsageFlagBits::eTransferDst,
                             .levels = levelCount(extent),
                         });

    std::vector<std::uint8_t> bytes;
    std::vector<vk::BufferImageCopy2> regions;
    for (std::uint32_t level = 0; level < image.levels; ++level) {
        regions.push_back({
            .bufferOffset = bytes.size(),
            .imageSubresource = layerToCopy(0).setMipLevel(level),
            .imageExtent = toExtent3D(levelExtent(extent, level)),
        });
        appendLevel(bytes, map, levelExtent(extent, level));
    }

    constexpr ImageUse copied{
        .stages = vk::PipelineStageFlagBits2::eCopy,
        .access = vk::AccessFlagBits2::eTransferWrite,
        .layout = vk::ImageLayout::eTransferDstOptimal,
    };
    const vk::ImageSubresourceRange allLevels = layerRange(0).setLevelCount(VK_REMAINING_MIP_LEVELS);
    const Buffer staging = createStagingBuffer(gpu, std::as_bytes(std::span{bytes}));
    runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) {
        recordBarrier(commands, transition(*image.handle, allLevels, {}, copied));
        commands.copyBufferToImage2({
            .srcBuffer = *staging.handle,
            .dstImage = *image.handle,
            .dstImageLayout = copied.layout,
            .regionCount = image.levels,
            .pRegions = regions.data(),
        });
        recordBarrier(commands, transition(*image.handle, allLevels, copied, sampled));
    });

    vk::raii::ImageView view = gpu.device.createImageView({
        .image = *image.handle,
        .viewType = vk::ImageViewType::e2D,
        .format = image.format,
        .subresourceRange = allLevels,
    });
    return {.image = std::move(image), .view = std::move(view)};
}

Buffer uploadHeights(const Gpu& gpu, std::span<const float> heights, vk::DescriptorSet set) {
    constexpr BufferUse readByVertexShader{
        .stages = vk::PipelineStageFlagBits2::eVertexShader,
        .access = vk::AccessFlagBits2::eShaderStorageRead,
    };
    Buffer buffer = uploadBuffer(gpu, std::as_bytes(heights), vk::BufferUsageFlagBits::eStorageBuffer,
                                 readByVertexShader);
    const vk::DescriptorBufferInfo whole{.buffer = *buffer.handle, .range = VK_WHOLE_SIZE};
    const vk::WriteDescriptorSet write{
        .dstSet = set,
        .dstBinding = 0,
        .descriptorCount = 1,
        .descriptorType = vk::DescriptorType::eStorageBuffer,
        .pBufferInfo = &whole,
    };
    gpu.device.updateDescriptorSets(write, {});
    return buffer;
}

vk::raii::Pipeline createPipeline(const Gpu& gpu, vk::PipelineLayout layout, vk::Format colorFormat,
                                  vk::Format depthFormat) {
    GraphicsPipelineBuilder builder;
    builder.inputAssembly.topology = vk::PrimitiveTopology::eTriangleStrip;
    builder.rasterization.cullMode = vk::CullModeFlagBits::eNone;
    builder.depthFormat = depthFormat;
    builder.depthStencil = nearestWins;
    return builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::terrainVert)
        .addShader(vk::ShaderStageFlagBits::eFragment, shaders::terrainFrag)
        .addColorAttachment(colorFormat)
        .build(gpu, layout);
}

} // namespace

void showTerrain(const Gpu& gpu, FrameLoop& loop, const Terrain& terrain,
                 const std::function<OrbitCamera()>& readCamera) {
    SetAllocator sets{gpu, bindings};
    const vk::DescriptorSet set = sets.allocate();
    const Buffer heights = uploadHeights(gpu, terrain.heights, set);
    const Texture map = uploadMap(gpu, terrain.map);
    const vk::raii::Sampler sampler{
        gpu.device, describeMipSampler(gpu, map.image.format, vk::SamplerAddressMode::eClampToEdge)};
    writeSampledImage(gpu, set, 1, *map.view);
    writeSampler(gpu, set, 2, *sampler);

    const vk::PushConstantRange range = pushRange(
        vk::ShaderStageFlagBits::eVertex | vk::ShaderStageFlagBits::eFragment, 0, sizeof(Constants));
    const vk::raii::PipelineLayout layout =
        createPipelineLayout(gpu, std::array{sets.layout()}, std::array{range});
    const vk::Format depthFormat = chooseDepthFormat(gpu);
    const vk::raii::Pipeline pipeline = createPipeline(gpu, *layout, loop.format(), depthFormat);
    std::optional<Attachment> depth;

    const auto resize = [&](vk::Extent2D extent) {
        depth.emplace(createDepthBuffer(gpu, depthFormat, extent));
    };
    const auto draw = [&](const Frame& frame) {
        const OrbitCamera camera = readCamera();
        const Constants constants{
            .worldToClip = camera.viewToClip(frame.extent) * camera.worldToView(),
            .eye = camera.eye(),
            .detailDistance = terrain.detailDistance,
            .sun = terrain.sun,
            .ambient = terrain.ambient,
            .points = {terrain.columns, terrain.rows},
            .spacing = terrain.spacing,
            .snowLine = terrain.snowLine,
        };
        beginRendering(frame, openSea, *depth);
        frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline);
        frame.commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout, 0, set, {});
        push(frame.commands, *layout, range, bytesOf(constants));
        // Each row of cells is one instance of a strip, so the grid needs no vertices and no indices.
        frame.commands.draw(2 * terrain.columns, terrain.rows - 1, 0, 0);
        frame.commands.endRendering();
    };
    loop.run({.resize = resize, .draw = draw});
}

} // namespace steps
