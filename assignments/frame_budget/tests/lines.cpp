#include "lines.hpp"

#include "oracle.hpp"

#include "shared/answers.hpp"
#include "shared/conduct.hpp"
#include "support/catch.hpp"

#include <fmt/format.h>

namespace steps::test {
namespace {

/// The frames after the first, with what they run of command buffers that were recorded before them.
std::vector<std::vector<Call>> commandsOfFrames(const Run& run) {
    std::map<std::uint64_t, std::vector<Call>> recorded;
    std::vector<std::vector<Call>> frames(1);
    for (const Call& call : run.trace.all("vkBeginCommandBuffer|vkCmd*|vkQueueSubmit*|vkQueuePresentKHR")) {
        const auto append = [&](std::vector<Call>& to, const Value& buffer) {
            const std::vector<Call> calls = recorded[buffer.integer()];
            to.insert(to.end(), calls.begin(), calls.end());
        };
        if (call.name == "vkQueuePresentKHR") {
            frames.emplace_back();
        } else if (call.name == "vkBeginCommandBuffer") {
            recorded[call["commandBuffer"].integer()].clear();
        } else if (call.name.starts_with("vkQueueSubmit")) {
            for (const Value& buffer : submittedBuffers(call)) {
                append(frames.back(), buffer);
            }
        } else {
            std::vector<Call>& calls = recorded[call["commandBuffer"].integer()];
            calls.push_back(call);
            for (std::size_t at = 0; call.has("commandBuffers") && at < call["commandBuffers"].size(); ++at) {
                append(calls, call["commandBuffers"][at]);
            }
        }
    }
    return {frames.begin() + 1, frames.end() - 1};
}

/// Nothing where a draw's counts are not in the trace.
std::optional<std::uint64_t> verticesOf(const std::vector<Call>& commands) {
    std::uint64_t sum = 0;
    for (const Call& call : commands) {
        if (call.name == "vkCmdDraw" || call.name == "vkCmdDrawIndexed") {
            sum += call[call.has("indexCount") ? "indexCount" : "vertexCount"].integer() *
                   call["instanceCount"].integer();
        } else if (call.name.starts_with("vkCmdDraw")) {
            return std::nullopt;
        }
    }
    return sum;
}

Judgment judgeCalls(const Run& run) {
    for (const std::vector<Call>& commands : commandsOfFrames(run)) {
        if (commands.size() > 24) {
            return Problem{"A frame has more than 24 commands. Set each state once, and draw instances.",
                           fmt::format("It has {}.", commands.size())};
        }
    }
    return std::nullopt;
}

Judgment judgeTraffic(const Run& run) {
    for (const std::vector<Call>& commands : commandsOfFrames(run)) {
        if (std::ranges::count(commands, "vkCmdBeginRendering", &Call::name) != 1) {
            return Problem{
                "A frame has to have exactly one beginRendering. A pass can clear its own attachments."};
        }
        const Call& pass = *std::ranges::find(commands, "vkCmdBeginRendering", &Call::name);
        std::vector<Value> attachments = pass["colorAttachments"].items();
        if (!pass["depthAttachment"].isNull()) {
            attachments.push_back(pass["depthAttachment"]);
            if (attachments.back()["storeOp"] == "VK_ATTACHMENT_STORE_OP_STORE") {
                return Problem{"The pass stores depth, which nothing reads. On a phone that is a write of "
                               "the whole image."};
            }
        }
        if (std::ranges::any_of(attachments, [](const Value& each) {
                return each["loadOp"] == "VK_ATTACHMENT_LOAD_OP_LOAD";
            })) {
            return Problem{"The pass loads an attachment. Clear it instead."};
        }
    }
    return std::nullopt;
}

Judgment judgeCulled(const Run& run, Shot shot, std::uint32_t seed) {
    shot.frames = 1;
    for (const std::vector<Call>& commands : commandsOfFrames(run)) {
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
    const Shot whirl{.scene = "whirl", .width = 120, .height = 75, .frames = 4};
    DrawingJudge rubric{
        {.unit = "frame_budget", .visibility = visibility, .oracle = expectedTown, .first = whirl}};
    const std::string changed =
        "The picture has changed. If houses are missing at its edge, cull by their balls and "
        "not their centers.";
    rubric.picture("steady", whirl, changed, findSetUpInFrames);
    rubric.picture("calls", whirl, changed, judgeCalls);
    rubric.picture("traffic", whirl, changed, judgeTraffic);
    rubric.picture("culled", whirl, changed, [&](const Run& run) {
        const std::vector<Call> last = commandsOfFrames(run).back();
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
