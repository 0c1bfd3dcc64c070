#include "culling/culling.hpp"

#include "08_synchronization/barriers.hpp"
#include "13_compute_pipeline/compute_pipeline.hpp"
#include "16_push_constants/constants.hpp"
#include "27_storage_buffers/storage.hpp"
#include "38_compute_patterns/kernel.hpp"
#include "shaders/planks.comp.h" // shaders::planksComp

#include <algorithm>
#include <vector>

namespace steps {
namespace {

// [begin rectangles]
/// A part of the screen, in NDC. The default is empty, and leaves any other unchanged in around().
struct Rectangle {
    glm::vec2 low{1};
    glm::vec2 high{-1};

    [[nodiscard]] bool isEmpty() const { return low.x >= high.x || low.y >= high.y; }
    bool operator==(const Rectangle&) const = default;
};

constexpr Rectangle wholeScreen{.low = glm::vec2{-1}, .high = glm::vec2{1}};

Rectangle overlap(const Rectangle& a, const Rectangle& b) {
    return {.low = glm::max(a.low, b.low), .high = glm::min(a.high, b.high)};
}

Rectangle around(const Rectangle& a, const Rectangle& b) {
    return {.low = glm::min(a.low, b.low), .high = glm::max(a.high, b.high)};
}

Rectangle project(const Doorway& doorway, const EyeView& view) {
    const auto& [low, high, rooms] = doorway;
    if (glm::distance(view.eye, glm::clamp(view.eye, low, high)) < 0.25f) {
        return wholeScreen;
    }
    const std::array corners{low, glm::vec3{high.x, low.y, high.z}, high, glm::vec3{low.x, high.y, low.z}};
    constexpr float leastW = 0.01f;
    Rectangle bounds;
    const auto include = [&](const glm::vec4& clip) {
        const glm::vec2 point = glm::vec2{clip} / clip.w;
        bounds = around(bounds, {.low = point, .high = point});
    };
    glm::vec4 from = view.worldToClip * glm::vec4{corners.back(), 1};
    for (const glm::vec3& corner : corners) {
        const glm::vec4 to = view.worldToClip * glm::vec4{corner, 1};
        if (to.w >= leastW) {
            include(to);
        }
        if ((from.w >= leastW) != (to.w >= leastW)) {
            include(glm::mix(from, to, (leastW - from.w) / (to.w - from.w)));
        }
        from = to;
    }
    return bounds;
}
// [end rectangles]

// [begin rooms]
/// `rectangles` has one for each room. They only ever grow, so the search ends in spite of loops.
void findRooms(std::span<const Doorway> doorways, const EyeView& view, std::span<Rectangle> rectangles) {
    std::ranges::fill(rectangles, Rectangle{});
    rectangles[view.room] = wholeScreen;
    bool hasGrown = true;
    const auto lookThrough = [&](const Doorway& doorway, const Rectangle& from, Rectangle& to) {
        const Rectangle seen = from.isEmpty() ? from : overlap(from, project(doorway, view));
        if (!seen.isEmpty() && around(to, seen) != to) {
            to = around(to, seen);
            hasGrown = true;
        }
    };
    while (hasGrown) {
        hasGrown = false;
        for (const Doorway& doorway : doorways) {
            lookThrough(doorway, rectangles[doorway.rooms[0]], rectangles[doorway.rooms[1]]);
            lookThrough(doorway, rectangles[doorway.rooms[1]], rectangles[doorway.rooms[0]]);
        }
    }
}
// [end rooms]

} // namespace

void cullPlanks(const Gpu& gpu, const CullJob& job) {
    // [begin set-up]
    const auto storage = vk::DescriptorType::eStorageBuffer;
    Kernel kernel{gpu, shaders::planksComp, {storage, storage, storage}, sizeof(glm::mat4)};
    std::vector<Rectangle> rectangles(job.roomCount);
    std::vector<Buffer> rectangleBuffers;
    std::vector<vk::DescriptorSet> sets;
    while (sets.size() < job.framesInFlight) {
        rectangleBuffers.push_back(createBuffer(gpu, job.roomCount * sizeof(Rectangle),
                                                vk::BufferUsageFlagBits::eStorageBuffer, cpuWrites));
        sets.push_back(kernel.allocateSet());
        writeStorageBuffer(gpu, sets.back(), 0, job.planks);
        writeStorageBuffer(gpu, sets.back(), 1, rectangleBuffers.back());
        writeStorageBuffer(gpu, sets.back(), 2, job.drawList);
    }
    // [end set-up]

    // [begin frames]
    job.runFrames([&](const vk::raii::CommandBuffer& commands, std::size_t slot, const EyeView& view) {
        findRooms(job.doorways, view, rectangles);
        rectangleBuffers[slot].memory.write(std::as_bytes(std::span{rectangles}));

        commands.fillBuffer(*job.drawList.handle, 0, sizeof(std::uint32_t), 0);
        // The shader must not add to the count until it has been cleared.
        const vk::MemoryBarrier2 clearedThenCounted{
            .srcStageMask = vk::PipelineStageFlagBits2::eTransfer,
            .srcAccessMask = vk::AccessFlagBits2::eTransferWrite,
            .dstStageMask = computing.stages,
            .dstAccessMask = computing.access,
        };
        recordBarrier(commands, clearedThenCounted);
        kernel.dispatch(commands, sets[slot], {groupCount(job.plankCount, 64), 1}, bytesOf(view.worldToClip));
    });
    // [end frames]
}

} // namespace steps
