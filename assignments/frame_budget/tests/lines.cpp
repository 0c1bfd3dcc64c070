#include "lines.hpp"

#include "oracle.hpp"

#include "shared/answers.hpp"
#include "shared/commands.hpp"
#include "support/catch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

namespace steps::test {
namespace {

/// The first frame is free.
std::vector<CommandList> laterFrames(const Run& run) {
    std::vector<CommandList> frames = commandsOfFrames(run.trace);
    frames.erase(frames.begin());
    return frames;
}

/// Nothing where a draw's counts are not in the trace.
std::optional<std::uint64_t> verticesOf(const CommandList& commands) {
    std::uint64_t sum = 0;
    for (const Call& call : commands) {
        if (call.name == "vkCmdDraw" || call.name == "vkCmdDrawIndexed") {
            sum += call[call.has("indexCount") ? "indexCount" : "vertexCount"].integer() *
                   call["instanceCount"].integer();
        } else if (isDraw(call)) {
            return std::nullopt;
        }
    }
    return sum;
}

Judgment judgeCalls(const Run& run) {
    for (const CommandList& commands : laterFrames(run)) {
        if (commands.size() > 24) {
            return Problem{"A frame has more than 24 commands. Set each state once, and draw instances.",
                           fmt::format("It has {}.", commands.size())};
        }
    }
    return std::nullopt;
}

/// The descriptions of a pass's attachments, each with a loadOp and a storeOp.
struct Attachments {
    std::vector<Value> all;
    std::vector<Value> depth;
};

Attachments attachmentsOf(const Trace& trace, const Call& begin) {
    Attachments found{.all = attachmentsIn(begin, "colorAttachments"),
                      .depth = attachmentsIn(begin, "depthAttachment")};
    std::ranges::copy(found.depth, std::back_inserter(found.all));
    std::ranges::copy(attachmentsIn(begin, "stencilAttachment"), std::back_inserter(found.all));
    if (begin.has("renderPassBegin")) {
        for (const Call& pass :
             trace.all("vkCreateRenderPass").with("renderPass", begin["renderPassBegin"]["renderPass"])) {
            found.all = listIn(pass.fields, "attachments");
        }
        std::ranges::copy_if(found.all, std::back_inserter(found.depth), [](const Value& attachment) {
            return attachment["format"].json().find("_D") != std::string::npos;
        });
    }
    return found;
}

Judgment judgeTraffic(const Run& run) {
    for (const CommandList& commands : laterFrames(run)) {
        if (const auto passes = std::ranges::count_if(commands, beginsPass); passes != 1) {
            return Problem{"A frame has to have exactly one beginRendering, or one render pass. A pass can "
                           "clear its own attachments.",
                           fmt::format("It has {}.", passes)};
        }
        const Attachments attachments = attachmentsOf(run.trace, *std::ranges::find_if(commands, beginsPass));
        if (std::ranges::any_of(attachments.depth, [](const Value& each) {
                return each["storeOp"] == "VK_ATTACHMENT_STORE_OP_STORE";
            })) {
            return Problem{"The pass stores depth, which nothing reads. On a phone that is a write of "
                           "the whole image. Give it a storeOp of eDontCare."};
        }
        if (std::ranges::any_of(attachments.all, [](const Value& each) {
                return each["loadOp"] == "VK_ATTACHMENT_LOAD_OP_LOAD";
            })) {
            return Problem{"The pass loads an attachment. Give it a loadOp of eClear instead."};
        }
    }
    return std::nullopt;
}

Judgment judgeCulled(const Run& run, Shot shot, std::uint32_t seed) {
    shot.frames = 1;
    for (const CommandList& commands : laterFrames(run)) {
        ++shot.frames;
        const std::optional<std::uint64_t> vertices = verticesOf(commands);
        const std::string houses = recordedText(fmt::format("houses-{}", shot.frames),
                                                [&] { return std::to_string(housesInView(shot, seed)); });
        const std::size_t allowed = 36 * std::stoul(houses) * 11 / 10;
        if (!vertices) {
            return Problem{"A draw's vertices cannot be counted. Use draw or drawIndexed."};
        }
        if (*vertices > allowed) {
            return Problem{"A frame has more vertices than the houses in view need. Cull by all four sides.",
                           fmt::format("Frame {} has {}, and may have {}.", shot.frames, *vertices, allowed)};
        }
    }
    return std::nullopt;
}

} // namespace

void judgeTown(Visibility visibility) {
    const Shot whirl = dragged({.scene = "whirl", .width = 120, .height = 75, .frames = 4});
    DrawingJudge rubric{{.unit = "frame_budget",
                         .visibility = visibility,
                         .oracle = expectedTown,
                         .first = whirl,
                         .solids = Solids{},
                         .code = "town.cpp",
                         .followsResize = true}};
    const std::string changed =
        "The picture has changed. If houses are missing at its edge, cull by their balls and "
        "not their centers, in town.cpp. If their shapes or colors are wrong, check the vertex attributes "
        "there, "
        "and town.vert and town.frag.";
    rubric.picture("steady", whirl, changed, findSetUpInFrames);
    rubric.picture("calls", whirl, changed, judgeCalls);
    rubric.picture("traffic", whirl, changed, judgeTraffic);
    rubric.picture("culled", whirl, changed, [&](const Run& run) {
        const CommandList last = laterFrames(run).back();
        if (visibility == Visibility::visible) {
            reportWork(verticesOf(last).value_or(0) + 50 * last.size());
        }
        return judgeCulled(run, whirl, seedFor(visibility));
    });
    rubric.conduct(whirl, [](const Run& run) {
        return findSetUpInFrames(run) ? Judgment{Problem{"This line counts once `steady` is earned."}}
                                      : std::nullopt;
    });
}

TEST_CASE("the renderer meets the rubric on the town that `check` uses", "[visible]") {
    judgeTown(Visibility::visible);
}

} // namespace steps::test
