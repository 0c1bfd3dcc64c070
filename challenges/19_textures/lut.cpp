#include "challenge/lut.hpp"

#include "07_commands/commands.hpp"
#include "10_buffers/buffer.hpp"
#include "common/glm.hpp"

namespace steps {

ColorTable sunsetTable(std::uint32_t points) {
    ColorTable table{.size = {.width = points + 2, .height = points + 1, .depth = points}};
    for (std::uint32_t blue = 0; blue < table.size.depth; ++blue) {
        for (std::uint32_t green = 0; green < table.size.height; ++green) {
            for (std::uint32_t red = 0; red < table.size.width; ++red) {
                const glm::vec3 color =
                    glm::vec3{red, green, blue} / glm::vec3{points + 1, points, points - 1};
                const float brightness = glm::smoothstep(0.1f, 0.9f, glm::dot(color, {0.4f, 0.45f, 0.15f}));
                const glm::vec3 mood =
                    glm::mix(glm::vec3{0.08f, 0.2f, 0.3f}, glm::vec3{1, 0.45f, 0.12f}, brightness);
                const glm::vec3 graded = glm::mix(mood, color * color, 0.25f);
                table.bytes.insert(table.bytes.end(),
                                   {encodeSrgb(graded.x), encodeSrgb(graded.y), encodeSrgb(graded.z), 255});
            }
        }
    }
    return table;
}

Lut createLut(const Gpu& gpu, const ColorTable& table) {
    // The sampler decodes an sRGB format before it filters, so it mixes amounts of light.
    constexpr vk::Format tableFormat = vk::Format::eR8G8B8A8Srgb;
    vk::raii::Image cube = gpu.device.createImage({
        .imageType = vk::ImageType::e3D,
        .format = tableFormat,
        .extent = table.size,
        .mipLevels = 1,
        .arrayLayers = 1, // The slices of a 3D image are its depth, not layers.
        .usage = vk::ImageUsageFlagBits::eTransferDst | vk::ImageUsageFlagBits::eSampled,
    });
    Memory cubeMemory{gpu, cube.getMemoryRequirements(), gpuOnly};
    cube.bindMemory(cubeMemory.handle(), 0);

    const Buffer points = createStagingBuffer(gpu, std::as_bytes(std::span{table.bytes}));
    const vk::BufferImageCopy allSlices{.imageSubresource = layerToCopy(0), .imageExtent = table.size};
    constexpr ImageUse filled{
        .stages = vk::PipelineStageFlagBits2::eCopy,
        .access = vk::AccessFlagBits2::eTransferWrite,
        .layout = vk::ImageLayout::eTransferDstOptimal,
    };
    const auto between = [&](const ImageUse& before, const ImageUse& after) {
        return vk::ImageMemoryBarrier2{
            .srcStageMask = before.stages,
            .srcAccessMask = before.access,
            .dstStageMask = after.stages,
            .dstAccessMask = after.access,
            .oldLayout = before.layout,
            .newLayout = after.layout,
            .image = *cube,
            .subresourceRange = layerRange(0),
        };
    };
    runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) {
        // The copy waits for the change of layout, and the shader's reads wait for the copy.
        recordBarrier(commands, between({}, filled));
        commands.copyBufferToImage(*points.handle, *cube, filled.layout, allSlices);
        recordBarrier(commands, between(filled, sampled));
    });

    vk::raii::ImageView cubeView = gpu.device.createImageView({
        .image = *cube,
        .viewType = vk::ImageViewType::e3D,
        .format = tableFormat,
        .subresourceRange = layerRange(0),
    });
    return {
        .memory = std::move(cubeMemory),
        .image = std::move(cube),
        .view = std::move(cubeView),
        .sampler = gpu.device.createSampler(
            describeSampler(vk::Filter::eLinear, vk::SamplerAddressMode::eClampToEdge)),
    };
}

} // namespace steps
