#include "queues/batch.hpp"

#include "helpers.hpp"
#include "report.hpp"

#include <cstring>

namespace steps::simulator {
namespace {

std::vector<Point> pointsOf(std::span<const VkSemaphore> semaphores, const std::uint64_t* values,
                            std::uint32_t valueCount) {
    std::vector<Point> points;
    for (VkSemaphore semaphore : semaphores) {
        points.push_back(
            {semaphore, values != nullptr && points.size() < valueCount ? values[points.size()] : 0});
    }
    return points;
}

std::vector<Point> pointsOf(std::span<const VkSemaphoreSubmitInfo> infos) {
    std::vector<Point> points;
    for (const VkSemaphoreSubmitInfo& info : infos) {
        points.push_back({info.semaphore, info.value});
    }
    return points;
}

/// In bytes. Each array in these structs has a count beside it.
std::size_t sizeBehind(const Type& type, const Field& pointer, const char* object) {
    const Field* counter = findField(type, pointer.length);
    std::uint64_t count = counter != nullptr ? 0 : 1;
    if (counter != nullptr) {
        std::memcpy(&count, object + counter->offset, counter->size);
    }
    return count * pointer.type->size;
}

} // namespace

SubmitExtensions::SubmitExtensions(const void* chain) {
    for (const auto* link = static_cast<const VkBaseInStructure*>(chain); link != nullptr;
         link = link->pNext) {
        if (link->sType == VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO) {
            continue;
        }
        const Type* type = findType(Kind::structure, link->sType);
        if (type == nullptr) {
            reportUnchecked(
                "A struct in a submission's pNext chain was left out: the simulator does not know it.");
            continue;
        }
        char* copy = keep(link, type->size);
        for (const Field& field : std::span{type->fields, type->count}) {
            auto** pointer = reinterpret_cast<const void**>(copy + field.offset);
            if (field.pointers == 1 && std::strcmp(field.name, "pNext") != 0 && *pointer != nullptr) {
                *pointer = keep(*pointer, sizeBehind(*type, field, copy));
            }
        }
        auto* kept = reinterpret_cast<VkBaseOutStructure*>(copy);
        kept->pNext = first_;
        first_ = kept;
    }
}

char* SubmitExtensions::keep(const void* bytes, std::size_t size) {
    const auto* first = static_cast<const char*>(bytes);
    return blocks_.emplace_back(std::make_shared<std::vector<char>>(first, first + size))->data();
}

Batch batchOf(const VkSubmitInfo& info) {
    const auto* found = findInChain<VkTimelineSemaphoreSubmitInfo>(
        info.pNext, VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO);
    const VkTimelineSemaphoreSubmitInfo values = found != nullptr ? *found : VkTimelineSemaphoreSubmitInfo{};
    return {
        .waits = pointsOf({info.pWaitSemaphores, info.waitSemaphoreCount}, values.pWaitSemaphoreValues,
                          values.waitSemaphoreValueCount),
        .commands = {info.pCommandBuffers, info.pCommandBuffers + info.commandBufferCount},
        .signals = pointsOf({info.pSignalSemaphores, info.signalSemaphoreCount},
                            values.pSignalSemaphoreValues, values.signalSemaphoreValueCount),
        .extensions = SubmitExtensions{info.pNext},
    };
}

Batch batchOf(const VkSubmitInfo2& info) {
    Batch batch{.waits = pointsOf({info.pWaitSemaphoreInfos, info.waitSemaphoreInfoCount}),
                .signals = pointsOf({info.pSignalSemaphoreInfos, info.signalSemaphoreInfoCount}),
                .extensions = SubmitExtensions{info.pNext}};
    for (const VkCommandBufferSubmitInfo& commands :
         std::span{info.pCommandBufferInfos, info.commandBufferInfoCount}) {
        batch.commands.push_back(commands.commandBuffer);
    }
    return batch;
}

} // namespace steps::simulator
