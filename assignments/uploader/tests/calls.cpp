#include "calls.hpp"

#include "shared/conduct.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace steps::test {
namespace {

bool reachesHost(const Call& call) {
    const auto toHost = [](const Value& barrier, const Value& stages) {
        const Value access = barrier["dstAccessMask"];
        return (stages.has("VK_PIPELINE_STAGE_2_HOST_BIT") || stages.has("VK_PIPELINE_STAGE_HOST_BIT")) &&
               barrier["srcAccessMask"].size() > 0 &&
               std::ranges::any_of(access.texts(), [](const std::string& bit) {
                   return bit.ends_with("HOST_READ_BIT") || bit.ends_with("MEMORY_READ_BIT");
               });
    };
    for (const char* kind : {"memoryBarriers", "bufferMemoryBarriers"}) {
        if (!call.has(kind) || call[kind].isNull()) {
            continue;
        }
        for (const Value& barrier : call[kind].items()) {
            if (toHost(barrier, call.has("dstStageMask") ? call["dstStageMask"] : barrier["dstStageMask"])) {
                return true;
            }
        }
    }
    return false;
}

} // namespace

Judgment findExcessStaging(const Trace& calls, std::uint64_t limit) {
    std::map<std::uint64_t, std::uint64_t> sizes;
    std::uint64_t total = 0;
    for (const Call& call : calls.all("vkCreateBuffer|vkDestroyBuffer|vkCreateImage")) {
        if (call.name == "vkCreateBuffer") {
            total += sizes[call["buffer"].integer()] = call["size"].integer();
        } else if (call.name == "vkDestroyBuffer" && !call["buffer"].isNull()) {
            total -= sizes[call["buffer"].integer()];
        }
        if (total > limit || call.name == "vkCreateImage") {
            return Problem{
                "Your staging goes past the limit, or through an image. Split what does not fit: a buffer "
                "anywhere, and an image between rows.",
                fmt::format("Your buffers hold {} bytes at once, and the limit is {}.", total, limit)};
        }
    }
    return std::nullopt;
}

Judgment findMissingHostBarrier(const Trace& calls) {
    bool unseen = false;
    for (const Call& call : calls.all("vkCmdCopy*|vkCmdPipelineBarrier*|vkEndCommandBuffer")) {
        if (call.name == "vkEndCommandBuffer" && unseen) {
            return Problem{"download() reads what it copied with no barrier to eHost and eHostRead after the "
                           "copies. A fence is not enough, and validation cannot see this. See chapter 10."};
        }
        unseen = call.name.starts_with("vkCmdCopy") || (unseen && !reachesHost(call));
    }
    return std::nullopt;
}

Judgment findUnfinishedWork(const Trace& calls) {
    if (calls.count("vkQueueSubmit*") > 0 && calls.after(calls.last("vkQueueSubmit*")).count(cpuWaits) == 0) {
        return Problem{"Your function returns before the GPU has finished. Wait for your last submission."};
    }
    return std::nullopt;
}

std::size_t countStalls(const Trace& calls) {
    std::size_t stalls = 0;
    bool submitted = false;
    for (const Call& call : calls.all(fmt::format("vkQueueSubmit*|{}", cpuWaits))) {
        const bool submits = call.name.starts_with("vkQueueSubmit");
        stalls += submitted && !submits ? 1 : 0;
        submitted = submits;
    }
    return stalls;
}

} // namespace steps::test
