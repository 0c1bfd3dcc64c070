#include "challenge/push_part.hpp"

#include <algorithm>
#include <vector>

namespace steps {

void pushPart(const vk::raii::CommandBuffer& commands, vk::PipelineLayout layout,
              std::span<const vk::PushConstantRange> ranges, std::uint32_t offset,
              std::span<const std::byte> bytes) {
    // The two rules leave no choice: a byte is pushed for exactly the stages whose ranges hold it.
    const auto stagesAt = [&](std::uint32_t place) {
        vk::ShaderStageFlags stages;
        for (const vk::PushConstantRange& range : ranges) {
            if (place >= range.offset && place < range.offset + range.size) {
                stages |= range.stageFlags;
            }
        }
        return stages;
    };
    // Each call takes as many words as have the same stages.
    const std::uint32_t end = offset + static_cast<std::uint32_t>(bytes.size());
    for (std::uint32_t start = offset; start < end;) {
        const vk::ShaderStageFlags stages = stagesAt(start);
        std::uint32_t stop = start + 4;
        while (stop < end && stagesAt(stop) == stages) {
            stop += 4;
        }
        if (stages) {
            const std::span<const std::byte> part = bytes.subspan(start - offset, stop - start);
            commands.pushConstants<std::byte>(layout, stages, start, part);
        }
        start = stop;
    }
}

} // namespace steps
