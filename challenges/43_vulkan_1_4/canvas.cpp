#include "challenge/canvas.hpp"

#include "common/glm.hpp"

namespace steps {

void recordHandOver(const vk::raii::CommandBuffer& commands, const Image& canvas, const ImageUse& last) {
    // A fence alone does not make the GPU's writes visible to the CPU.
    const vk::ImageMemoryBarrier2 writtenThenCopied{
        .srcStageMask = last.stages,
        .srcAccessMask = last.access,
        .dstStageMask = vk::PipelineStageFlagBits2::eHost,
        .dstAccessMask = vk::AccessFlagBits2::eHostRead | vk::AccessFlagBits2::eHostWrite,
        .oldLayout = vk::ImageLayout::eGeneral,
        .newLayout = vk::ImageLayout::eGeneral,
        .image = *canvas.handle,
        .subresourceRange = layerRange(0),
    };
    recordBarrier(commands, writtenThenCopied);
}

void pasteSprite(const Gpu& gpu, const Image& canvas, const Picture& sheet, vk::Rect2D sprite,
                 vk::Offset2D corner) {
    const glm::ivec2 wanted{corner.x, corner.y};
    const glm::ivec2 first = glm::max(wanted, 0);
    const glm::ivec2 end = glm::min(wanted + glm::ivec2{sprite.extent.width, sprite.extent.height},
                                    glm::ivec2{canvas.extent.width, canvas.extent.height});
    if (first.x >= end.x || first.y >= end.y) {
        return;
    }
    const glm::uvec2 source{glm::ivec2{sprite.offset.x, sprite.offset.y} + first - wanted};
    const glm::uvec2 size{end - first};
    const vk::MemoryToImageCopy region{
        .pHostPointer = &sheet.bytes[4 * (std::size_t{source.y} * sheet.width + source.x)],
        .memoryRowLength = sheet.width,
        .imageSubresource = layerToCopy(0),
        .imageOffset = {.x = first.x, .y = first.y},
        .imageExtent = {.width = size.x, .height = size.y, .depth = 1},
    };
    gpu.device.copyMemoryToImage({.dstImage = *canvas.handle,
                                  .dstImageLayout = vk::ImageLayout::eGeneral,
                                  .regionCount = 1,
                                  .pRegions = &region});
}

Picture readRectangle(const Gpu& gpu, const Image& canvas, vk::Rect2D rectangle) {
    Picture picture{.width = rectangle.extent.width, .height = rectangle.extent.height};
    picture.bytes.resize(std::size_t{4} * picture.width * picture.height);
    const vk::ImageToMemoryCopy region{
        .pHostPointer = picture.bytes.data(),
        .imageSubresource = layerToCopy(0),
        .imageOffset = {.x = rectangle.offset.x, .y = rectangle.offset.y},
        .imageExtent = toExtent3D(rectangle.extent),
    };
    gpu.device.copyImageToMemory({.srcImage = *canvas.handle,
                                  .srcImageLayout = vk::ImageLayout::eGeneral,
                                  .regionCount = 1,
                                  .pRegions = &region});
    return picture;
}

} // namespace steps
