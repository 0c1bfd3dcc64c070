// Keeps six rectangles for each room, uploads them in the command buffer, and lists the planks backward.
#include "culling/culling.hpp"

#include "08_synchronization/barriers.hpp"
#include "16_push_constants/constants.hpp"
#include "27_storage_buffers/storage.hpp"
#include "38_compute_patterns/kernel.hpp"
#include "shaders/planks.comp.h" // shaders::planksComp

#include <algorithm>
#include <vector>

namespace steps {
namespace {

using Rect = glm::vec4; // left, top, right, bottom
constexpr Rect screen{-1, -1, 1, 1};
constexpr Rect nothing{1, 1, -1, -1};
constexpr std::size_t perRoom = 6;
bool isEmpty(Rect r) {
    return r.x >= r.z || r.y >= r.w;
}
Rect meet(Rect a, Rect b) {
    return {std::max(a.x, b.x), std::max(a.y, b.y), std::min(a.z, b.z), std::min(a.w, b.w)};
}
Rect join(Rect a, Rect b) {
    return {std::min(a.x, b.x), std::min(a.y, b.y), std::max(a.z, b.z), std::max(a.w, b.w)};
}
Rect project(const Doorway& d, const EyeView& view) {
    if (glm::distance(glm::clamp(view.eye, glm::min(d.low, d.high), glm::max(d.low, d.high)), view.eye) <
        0.25f) {
        return screen;
    }
    std::vector<glm::vec4> polygon;
    for (glm::vec3 c :
         {d.low, glm::vec3{d.high.x, d.low.y, d.high.z}, d.high, glm::vec3{d.low.x, d.high.y, d.low.z}}) {
        polygon.push_back(view.worldToClip * glm::vec4{c, 1});
    }
    for (glm::vec4 plane :
         {glm::vec4{1, 0, 0, 1}, glm::vec4{-1, 0, 0, 1}, glm::vec4{0, 1, 0, 1}, glm::vec4{0, -1, 0, 1}}) {
        std::vector<glm::vec4> kept;
        for (std::size_t i = 0; i < polygon.size(); ++i) {
            const glm::vec4 a = polygon[i];
            const glm::vec4 b = polygon[(i + 1) % polygon.size()];
            const float da = glm::dot(a, plane);
            const float db = glm::dot(b, plane);
            if (da >= 0) {
                kept.push_back(a);
            }
            if ((da >= 0) != (db >= 0)) {
                kept.push_back(glm::mix(a, b, da / (da - db)));
            }
        }
        polygon = kept;
    }
    Rect r = nothing;
    for (glm::vec4 p : polygon) {
        r = join(r, Rect{p.x, p.y, p.x, p.y} / p.w);
    }
    return r;
}

std::vector<Rect> findRooms(const CullJob& job, const EyeView& view) {
    std::vector<Rect> doors;
    for (const Doorway& d : job.doorways) {
        doors.push_back(project(d, view));
    }
    std::vector<std::vector<Rect>> seen(job.roomCount);
    std::vector<std::pair<std::uint32_t, Rect>> open{{view.room, screen}};
    while (!open.empty()) {
        const std::uint32_t room = open.back().first;
        const Rect rect = open.back().second;
        open.pop_back();
        if (isEmpty(rect) || std::ranges::any_of(seen[room], [&](Rect r) { return meet(r, rect) == rect; })) {
            continue;
        }
        seen[room].push_back(rect);
        for (std::size_t i = 0; i < doors.size(); ++i) {
            const Doorway& d = job.doorways[i];
            if (d.rooms[0] == room || d.rooms[1] == room) {
                open.emplace_back(d.rooms[0] + d.rooms[1] - room, meet(rect, doors[i]));
            }
        }
    }
    std::vector<Rect> table(job.roomCount * perRoom, nothing);
    for (std::size_t room = 0; room < seen.size(); ++room) {
        for (std::size_t i = 0; i < seen[room].size(); ++i) {
            Rect& r = table[room * perRoom + i % perRoom];
            r = join(r, seen[room][i]);
        }
    }
    return table;
}

} // namespace

void cullPlanks(const Gpu& gpu, const CullJob& job) {
    Kernel kernel{gpu, shaders::planksComp, std::vector(3, vk::DescriptorType::eStorageBuffer), 68};
    const Buffer table = createBuffer(
        gpu, job.roomCount * perRoom * sizeof(Rect),
        vk::BufferUsageFlagBits::eStorageBuffer | vk::BufferUsageFlagBits::eTransferDst, gpuOnly);
    const vk::DescriptorSet set = kernel.allocateSet();
    writeStorageBuffer(gpu, set, 0, job.planks);
    writeStorageBuffer(gpu, set, 1, table);
    writeStorageBuffer(gpu, set, 2, job.drawList);

    job.runFrames([&](const vk::raii::CommandBuffer& commands, std::size_t, const EyeView& view) {
        // The program's barrier waits for the last frame's use of the table.
        const std::vector<Rect> rects = findRooms(job, view);
        for (std::size_t first = 0; first < rects.size(); first += 4096) {
            const auto count = static_cast<std::uint32_t>(std::min<std::size_t>(4096, rects.size() - first));
            commands.updateBuffer<Rect>(*table.handle, first * sizeof(Rect), {count, rects.data() + first});
        }
        const std::uint32_t zero = 0;
        commands.updateBuffer<std::uint32_t>(*job.drawList.handle, 0, zero);
        recordBarrier(commands, vk::MemoryBarrier2{.srcStageMask = vk::PipelineStageFlagBits2::eAllTransfer,
                                                   .srcAccessMask = vk::AccessFlagBits2::eTransferWrite,
                                                   .dstStageMask = computing.stages,
                                                   .dstAccessMask = computing.access});
        const struct {
            glm::mat4 m;
            std::uint32_t count;
        } constants{view.worldToClip, job.plankCount};
        kernel.dispatch(commands, set, {.width = 7, .height = 1}, bytesOf(constants).first(68));
    });
}

} // namespace steps
