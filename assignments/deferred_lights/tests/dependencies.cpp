#include "dependencies.hpp"

#include "support/barriers.hpp"

#include <fmt/format.h>

#include <array>

namespace steps::test {
namespace {

/// One subpass writes an attachment, and a later one reads it.
struct Handover {
    const char* what;
    std::uint64_t writer;
    Use write;
    std::uint64_t reader;
    Use read;
};

constexpr Stages colorOutput = VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT;
constexpr Stages depthTests =
    VK_PIPELINE_STAGE_2_EARLY_FRAGMENT_TESTS_BIT | VK_PIPELINE_STAGE_2_LATE_FRAGMENT_TESTS_BIT;
constexpr Use colorWrite{colorOutput, VK_ACCESS_2_COLOR_ATTACHMENT_WRITE_BIT};
constexpr Use blendRead{colorOutput, VK_ACCESS_2_COLOR_ATTACHMENT_READ_BIT};
constexpr Use depthWrite{depthTests, VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT};
constexpr Use depthRead{depthTests, VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_READ_BIT};
constexpr Use inputRead{VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT, VK_ACCESS_2_INPUT_ATTACHMENT_READ_BIT};

constexpr std::array<Handover, 6> handovers{{
    {"reads normal", 0, colorWrite, 1, inputRead},
    {"reads depth", 0, depthWrite, 1, inputRead},
    {"reads albedo", 0, colorWrite, 2, inputRead},
    {"reads diffuse and highlight", 1, colorWrite, 2, inputRead},
    {"tests against depth", 0, depthWrite, 3, depthRead},
    {"blends, and so reads the frame", 2, colorWrite, 3, blendRead},
}};

/// `side` is "src" or "dst". A chained VkMemoryBarrier2 takes the place of the dependency's own masks.
Use sideOf(const Value& dependency, const std::string& side) {
    const Value masks = dependency.has("VkMemoryBarrier2") ? dependency["VkMemoryBarrier2"] : dependency;
    return {.stages = stagesIn(masks[side + "StageMask"]), .access = accessesIn(masks[side + "AccessMask"])};
}

/// Which of the two depth stages a fragment needs depends on its shader, so either will do.
bool includes(const Use& masks, const Use& use) {
    return (singleStages(masks.stages) & use.stages) != 0 && (singleAccesses(masks.access) & use.access) != 0;
}

bool isCovered(const std::vector<Value>& dependencies, const Handover& handover) {
    // For each subpass, the stages that come after the write, and after it has been made available.
    std::array<Stages, 4> afterWrite{};
    std::array<Stages, 4> afterAvailable{};
    afterWrite.at(handover.writer) = handover.write.stages;
    for (std::uint64_t from = handover.writer; from < handover.reader; ++from) {
        for (const Value& dependency : dependencies) {
            const std::uint64_t to = dependency["dstSubpass"].integer();
            const Use source = sideOf(dependency, "src");
            if (dependency["srcSubpass"] != from || to <= from || to > handover.reader ||
                (firstScope(source.stages) & afterWrite.at(from)) == 0) {
                continue;
            }
            const Use destination = sideOf(dependency, "dst");
            afterWrite.at(to) |= secondScope(destination.stages);
            if (includes(source, handover.write) ||
                (firstScope(source.stages) & afterAvailable.at(from)) != 0) {
                afterAvailable.at(to) |= secondScope(destination.stages);
                // It stays visible to later subpasses. Validation sees to it that they wait.
                if (includes(destination, handover.read)) {
                    return true;
                }
            }
        }
    }
    return false;
}

} // namespace

Judgment findUncoveredRead(const std::vector<Value>& dependencies) {
    for (const Handover& handover : handovers) {
        if (!isCovered(dependencies, handover)) {
            return Problem{fmt::format("Subpass {} {}, which subpass {} has written, but no subpass "
                                       "dependency covers that. It needs "
                                       "one from stage {}, access {}, to stage {}, access {}.",
                                       handover.reader, handover.what, handover.writer,
                                       stageNames(handover.write.stages), accessNames(handover.write.access),
                                       stageNames(handover.read.stages), accessNames(handover.read.access))};
        }
    }
    return std::nullopt;
}

} // namespace steps::test
