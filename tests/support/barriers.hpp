// Judges barriers by their effect. Any will do that prevents the hazard: global, buffer or image, with wider
// masks, or a chain of several.
//
//     expectBarrier(trace.after(copy), {.what = "between the copy and the use of the indices",
//                                       .resource = copy["dstBuffer"],
//                                       .first = copyWrite,
//                                       .second = useOf(asIndices)});
#pragma once

#include "support/expect.hpp"
#include "support/scopes.hpp"
#include "support/trace.hpp"

namespace steps::test {

/// One side of a hazard. With no access it is only a point to be ordered, as a semaphore's wait is.
struct Use {
    Stages stages = 0;
    Accesses access = 0;
};

/// From a BufferUse or an ImageUse.
Use useOf(const auto& use) {
    return {.stages = static_cast<Stages>(use.stages), .access = static_cast<Accesses>(use.access)};
}

constexpr Use copyWrite{VK_PIPELINE_STAGE_2_COPY_BIT, VK_ACCESS_2_TRANSFER_WRITE_BIT};

/// Two uses of a buffer or an image, of which the second must not start too early.
struct Hazard {
    /// Completes "A barrier is needed ...".
    std::string what;
    /// Its handle in the trace.
    Value resource;
    Use first;
    Use second;
    /// The part of a buffer that both use. A size of 0 reaches to its end.
    VkDeviceSize offset = 0;
    VkDeviceSize size = 0;
    /// The part of an image that both use.
    std::uint32_t level = 0;
    std::uint32_t layer = 0;
};

struct Barrier {
    /// The position of its call. The barriers of one call do not form a chain.
    std::size_t position = 0;
    Use source;
    Use destination;
    /// As in the trace, with "buffer" or "image" unless it is global.
    Value fields;

    [[nodiscard]] bool isOn(const Value& resource) const;
    [[nodiscard]] bool changesLayout() const;
};

/// Those of vkCmdPipelineBarrier2 and vkCmdWaitEvents2, in order.
std::vector<Barrier> barriersIn(const Trace& calls);

/// `between` holds the calls from the first use to the second. A layout transition among them has to come
/// after the first use and before the second. Whether the layouts are the right ones is for validation to
/// say.
Verdict isPrevented(const Trace& between, const Hazard& hazard);

/// Expects that, and prefers masks that are no wider than the two uses.
void expectBarrier(const Trace& between, const Hazard& hazard, Place place = Place::current());

/// For the stage mask of a semaphore's wait: it holds back all of `stages`.
Verdict holdsBack(const std::string& what, const Value& mask, Stages stages);
/// For the stage mask of a signal, an event or a timestamp: it comes after all of `stages`.
Verdict comesAfter(const std::string& what, const Value& mask, Stages stages);

} // namespace steps::test
