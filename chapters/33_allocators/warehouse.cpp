#include "33_allocators/warehouse.hpp"

#include "07_commands/clear.hpp"
#include "14_graphics_pipeline/rendering.hpp"

#include <algorithm>

namespace steps {
namespace {

constexpr std::uint32_t mapRows = 30;

/// Fills some bytes of a map of `total` bytes, over as many rows as they take.
void fillBytes(const Frame& frame, ByteRange range, vk::DeviceSize total, Color color) {
    const std::uint32_t width = frame.extent.width;
    const auto toPixels = [&](vk::DeviceSize bytes) {
        return static_cast<std::uint32_t>(bytes * width * mapRows / total);
    };
    const vk::ClearAttachment paint{.aspectMask = vk::ImageAspectFlagBits::eColor,
                                    .clearValue = toClearColor(color)};
    const std::uint32_t end = toPixels(range.offset + range.size);
    for (std::uint32_t at = toPixels(range.offset); at < end; at += width - at % width) {
        const std::uint32_t top = at / width * frame.extent.height / mapRows;
        const std::uint32_t bottom = (at / width + 1) * frame.extent.height / mapRows;
        if (bottom > top) {
            const vk::Rect2D area{
                .offset = {static_cast<std::int32_t>(at % width), static_cast<std::int32_t>(top)},
                .extent = {std::min(end - at, width - at % width), std::max(bottom - top - 1, 1u)}};
            frame.commands.clearAttachments(paint, vk::ClearRect{.rect = area, .layerCount = 1});
        }
    }
}

} // namespace

Warehouse::Warehouse(const ResourceFactory& factory, std::uint32_t count) : factory_{factory} {
    while (contents_.size() < count) {
        contents_.push_back(createOne());
    }
}

void Warehouse::churn(std::uint32_t count) {
    for (std::uint32_t done = 0; done < count; ++done) {
        AllocatedResource& old = contents_[random_() % contents_.size()];
        old = AllocatedResource{};
        old = createOne();
    }
}

AllocatedResource Warehouse::createOne() {
    // Most are small, and a few are large.
    const std::uint32_t most = random_() % 16 == 0 ? 320 : 128;
    const auto side = static_cast<std::uint32_t>(16 + random_() % most);
    if (random_() % 2 == 0) {
        using enum vk::BufferUsageFlagBits;
        return factory_.createBuffer(
            {.size = vk::DeviceSize{4} * side * side, .usage = eVertexBuffer | eTransferDst | eTransferSrc});
    }
    using enum vk::ImageUsageFlagBits;
    return factory_.createImage({
        .imageType = vk::ImageType::e2D,
        .format = vk::Format::eR8G8B8A8Unorm,
        .extent = {side, side, 1},
        .mipLevels = 1,
        .arrayLayers = 1,
        .usage = eSampled | eTransferDst | eTransferSrc,
    });
}

MemoryMap::MemoryMap(std::span<const AllocatedResource> resources) {
    for (const AllocatedResource& resource : resources) {
        if (blocks.try_emplace(resource.block, ByteRange{allocated, resource.blockSize}).second) {
            allocated += resource.blockSize;
        }
        used += resource.range.size;
    }
}

void recordMemoryMap(const Frame& frame, std::span<const AllocatedResource> resources) {
    const MemoryMap map{resources};
    beginRendering(frame.commands, frame.view, frame.extent, night);
    fillBytes(frame, {.size = map.allocated}, map.allocated, {.red = 0.06f, .green = 0.06f, .blue = 0.06f});
    for (std::size_t index = 0; index < resources.size(); ++index) {
        const AllocatedResource& resource = resources[index];
        // Shades tell neighbors apart.
        const float shade = 0.3f + 0.1f * static_cast<float>(index % 8);
        const Color color =
            resource.image ? Color{shade, 0.35f * shade, 0.02f} : Color{0.02f, 0.35f * shade, shade};
        const vk::DeviceSize start = map.blocks.at(resource.block).offset + resource.range.offset;
        fillBytes(frame, {start, resource.range.size}, map.allocated, color);
    }
    frame.commands.endRendering();
}

} // namespace steps
