#include "challenge/palette.hpp"

#include "16_push_constants/constants.hpp"

#include <algorithm>
#include <cstring>

namespace steps {

std::vector<std::byte> toStd140(const Paint& paint) {
    std::vector<std::byte> block;
    const auto append = [&](std::size_t alignment, std::span<const std::byte> bytes) {
        block.resize(alignUp(block.size(), alignment));
        block.insert(block.end(), bytes.begin(), bytes.end());
    };
    // The padding after an array's last element belongs to the array, so nothing else may use it.
    const auto appendElement = [&](std::span<const std::byte> bytes) {
        append(16, bytes);
        block.resize(alignUp(block.size(), 16));
    };
    for (int column = 0; column < 3; ++column) {
        appendElement(bytesOf(paint.worldToPattern[column]));
    }
    for (const float edge : paint.edges) {
        appendElement(bytesOf(edge));
    }
    for (const glm::vec3& color : paint.colors) {
        appendElement(bytesOf(color));
    }
    append(4, bytesOf(vk::Bool32{paint.lit ? VK_TRUE : VK_FALSE}));
    append(8, bytesOf(paint.shift));
    return block;
}

Palette::Palette(const Gpu& gpu, std::size_t framesInFlight, std::uint32_t mostPaints)
    : ranges_{gpu, paintBlockSize, mostPaints, framesInFlight} {}

void Palette::use(const Frame& frame, vk::PipelineLayout pipelineLayout, const Paint& paint) {
    auto known = std::ranges::find(written_, paint, &Written::paint);
    if (known == written_.end()) {
        // No draw has run yet, so a range that this frame has used cannot be used for another paint.
        const auto index = static_cast<std::uint32_t>(written_.size());
        const std::uint32_t offset = ranges_.write(frame.slot, index, toStd140(paint));
        known = written_.insert(known, {.paint = paint, .offset = offset});
    }
    ranges_.bind(frame.commands, pipelineLayout, setNumber, known->offset);
}

} // namespace steps
