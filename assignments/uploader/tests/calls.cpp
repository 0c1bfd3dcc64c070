#include "calls.hpp"

#include "shared/conduct.hpp"
#include "support/barriers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace steps::test {
namespace {

constexpr Use hostRead{VK_PIPELINE_STAGE_2_HOST_BIT, VK_ACCESS_2_HOST_READ_BIT};

/// By the image's handle.
using PixelSizes = std::map<std::uint64_t, std::uint64_t>;

/// Some bytes of a staging buffer.
struct Range {
    std::uint64_t begin = 0;
    std::uint64_t end = 0;
};

std::vector<Range> rangesWrittenBy(const Call& copy, const PixelSizes& pixelSizes) {
    const std::vector<Value> regions =
        copy["regionCount"] == 0 ? std::vector<Value>{} : copy["regions"].items();
    std::vector<Range> ranges;
    ranges.reserve(regions.size());
    for (const Value& region : regions) {
        if (copy.name == "vkCmdCopyBuffer") {
            const std::uint64_t begin = region["dstOffset"].integer();
            ranges.push_back({begin, begin + region["size"].integer()});
        } else {
            const std::uint64_t begin = region["bufferOffset"].integer();
            const std::uint64_t width = region["imageExtent"]["width"].integer();
            const std::uint64_t pitch = std::max(width, region["bufferRowLength"].integer());
            const std::uint64_t pixels = (region["imageExtent"]["height"].integer() - 1) * pitch + width;
            ranges.push_back({begin, begin + pixels * pixelSizes.at(copy["srcImage"].integer())});
        }
    }
    return ranges;
}

/// `commands` are the copies and barriers of one command buffer.
Verdict showsCopiesToHost(const Trace& commands, const PixelSizes& pixelSizes) {
    const Trace barriers = commands.all("vkCmdPipelineBarrier2|vkCmdWaitEvents2");
    // Most barriers cover the whole buffer, which settles all the copies before them at once.
    std::map<std::pair<std::uint64_t, std::size_t>, bool> isWhollyCovered;
    for (const Call& copy : commands.all("vkCmdCopyBuffer|vkCmdCopyImageToBuffer")) {
        const Trace later = barriers.after(copy);
        Hazard hazard{.what = "between a copy to the staging buffer and the CPU's read",
                      .resource = copy["dstBuffer"],
                      .first = copyWrite,
                      .second = hostRead};
        const std::pair key{hazard.resource.integer(), later.size()};
        if (!isWhollyCovered.contains(key)) {
            isWhollyCovered[key] = isPrevented(later, hazard).passed;
        }
        for (const Range& range :
             isWhollyCovered[key] ? std::vector<Range>{} : rangesWrittenBy(copy, pixelSizes)) {
            hazard.offset = range.begin;
            hazard.size = range.end - range.begin;
            if (Verdict verdict = isPrevented(later, hazard); !verdict.passed) {
                return verdict;
            }
        }
    }
    return {true, ""};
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
        if (call.name == "vkCreateImage") {
            return Problem{"It creates an image. Move all bytes through staging buffers."};
        }
        if (total > limit) {
            return Problem{
                "Its staging goes past the limit. Split what does not fit: a buffer anywhere, and an image "
                "between rows.",
                fmt::format("Your buffers hold {} bytes at once, and stagingLimit is {}.", total, limit)};
        }
    }
    return std::nullopt;
}

Judgment findMissingHostBarrier(const Trace& calls, const Load& load) {
    // The depot creates the load's images in order, before any other.
    PixelSizes pixelSizes;
    const Trace images = calls.whole().all("vkCreateImage");
    for (std::size_t index = 0; index < images.size(); ++index) {
        pixelSizes[images[index]["image"].integer()] =
            index < load.images.size() ? load.images[index].pixelSize : 1;
    }
    // isPrevented() looks through the whole trace each time, so it gets a short one.
    const Trace recorded =
        calls.all("vkCreateBuffer|vkBeginCommandBuffer|vkCmd*|vkEndCommandBuffer").inTaughtForm();
    for (const Call& end : recorded.all("vkEndCommandBuffer")) {
        const Trace own = recorded.before(end).with("commandBuffer", end["commandBuffer"]);
        const Trace begins = own.all("vkBeginCommandBuffer");
        const Trace commands = begins.empty() ? own : own.after(begins[begins.size() - 1]);
        if (const Verdict verdict = showsCopiesToHost(commands, pixelSizes); !verdict.passed) {
            return Problem{"It reads what it copied with no barrier after the copies that goes from eCopy "
                           "and eTransferWrite to eHost and eHostRead, and covers those bytes. A fence is "
                           "not enough, and validation cannot see this. See chapter 10.",
                           verdict.message};
        }
    }
    return std::nullopt;
}

Judgment findUnfinishedWork(const Trace& calls) {
    if (calls.count("vkQueueSubmit*") > 0 && calls.after(calls.last("vkQueueSubmit*")).count(cpuWaits) == 0) {
        return Problem{"It returns before the GPU has finished. Wait for your last submission."};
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
