// Follows every chain of doorways by itself, and clips the doorways as polygons. A room can so have several
// rectangles, and each gets a dispatch with push constants.
#include "culling/culling.hpp"

#include "08_synchronization/barriers.hpp"
#include "16_push_constants/constants.hpp"
#include "27_storage_buffers/storage.hpp"
#include "38_compute_patterns/kernel.hpp"
#include "shaders/planks.comp.h"

#include <algorithm>

namespace steps {
namespace {

struct Pass {
    glm::mat4 worldToClip;
    /// Left, top, right and bottom.
    glm::vec4 bounds;
    std::uint32_t room;
    std::uint32_t plankCount;
};

using Polygon = std::vector<glm::vec4>;

/// Sutherland and Hodgman's method.
Polygon clipPolygon(const Polygon& polygon, glm::vec4 plane) {
    Polygon kept;
    for (std::size_t index = 0; index < polygon.size(); ++index) {
        const glm::vec4 a = polygon[index];
        const glm::vec4 b = polygon[(index + 1) % polygon.size()];
        const float atA = glm::dot(plane, a);
        const float atB = glm::dot(plane, b);
        if (atA > 0) {
            kept.push_back(a);
        }
        if ((atA > 0) != (atB > 0)) {
            kept.push_back(a + atA / (atA - atB) * (b - a));
        }
    }
    return kept;
}

std::optional<glm::vec4> narrow(glm::vec4 bounds, const Doorway& door, const EyeView& view) {
    if (glm::all(glm::greaterThan(view.eye, door.low - 0.01f)) &&
        glm::all(glm::lessThan(view.eye, door.high + 0.01f))) {
        return bounds;
    }
    Polygon polygon{{door.low, 1},
                    {door.low.x, door.high.y, door.low.z, 1},
                    {door.high, 1},
                    {door.high.x, door.low.y, door.high.z, 1}};
    for (glm::vec4& corner : polygon) {
        corner = view.worldToClip * corner;
    }
    for (const glm::vec4 side : {glm::vec4{1, 0, 0, -bounds[0]}, glm::vec4{0, 1, 0, -bounds[1]},
                                 glm::vec4{-1, 0, 0, bounds[2]}, glm::vec4{0, -1, 0, bounds[3]}}) {
        polygon = clipPolygon(polygon, side);
    }
    glm::vec2 least{2};
    glm::vec2 most{-2};
    for (const glm::vec4& corner : polygon) {
        least = glm::min(least, glm::vec2{corner} / corner.w);
        most = glm::max(most, glm::vec2{corner} / corner.w);
    }
    return polygon.empty() ? std::nullopt : std::optional{glm::vec4{least, most}};
}

void visit(const CullJob& job, const EyeView& view, std::vector<std::uint32_t>& path, glm::vec4 bounds,
           const std::function<void(const Pass&)>& reached) {
    const std::uint32_t room = path.back();
    reached({view.worldToClip, bounds, room, job.plankCount});
    for (const Doorway& door : job.doorways) {
        const std::uint32_t next = door.rooms[door.rooms[0] == room ? 1 : 0];
        if (std::ranges::count(door.rooms, room) == 0 || std::ranges::count(path, next) > 0) {
            continue;
        }
        if (const std::optional<glm::vec4> narrower = narrow(bounds, door, view)) {
            path.push_back(next);
            visit(job, view, path, *narrower, reached);
            path.pop_back();
        }
    }
}

} // namespace

void cullPlanks(const Gpu& gpu, const CullJob& job) {
    using enum vk::BufferUsageFlagBits;
    const Buffer marks = createBuffer(gpu, 4ULL * job.plankCount, eStorageBuffer | eTransferDst, gpuOnly);
    Kernel marker{gpu, shaders::planksComp, std::vector(3, vk::DescriptorType::eStorageBuffer), sizeof(Pass)};
    const vk::DescriptorSet set = marker.allocateSet();
    writeStorageBuffer(gpu, set, 0, job.drawList);
    writeStorageBuffer(gpu, set, 1, marks);
    writeStorageBuffer(gpu, set, 2, job.planks);

    job.runFrames([&](const vk::raii::CommandBuffer& commands, std::size_t, const EyeView& view) {
        const vk::MemoryBarrier2 everything{
            .srcStageMask = vk::PipelineStageFlagBits2::eAllCommands,
            .srcAccessMask = vk::AccessFlagBits2::eMemoryWrite,
            .dstStageMask = vk::PipelineStageFlagBits2::eAllCommands,
            .dstAccessMask = vk::AccessFlagBits2::eMemoryRead | vk::AccessFlagBits2::eMemoryWrite,
        };
        commands.fillBuffer(*marks.handle, 0, VK_WHOLE_SIZE, 0);
        commands.fillBuffer(*job.drawList.handle, 0, VK_WHOLE_SIZE, 0);
        std::vector<std::uint32_t> path{view.room};
        visit(job, view, path, {-1, -1, 1, 1}, [&](const Pass& pass) {
            recordBarrier(commands, everything);
            marker.dispatch(commands, set, {job.plankCount / 128 + 1, 1}, bytesOf(pass));
        });
    });
}

} // namespace steps
