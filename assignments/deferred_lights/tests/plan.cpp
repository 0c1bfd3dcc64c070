#include "plan.hpp"

#include "dependencies.hpp"

#include "shared/commands.hpp"
#include "shared/drawing_judge.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <set>

namespace steps::test {
namespace {

/// VK_ATTACHMENT_UNUSED, and VK_SUBPASS_EXTERNAL.
constexpr std::uint64_t noNumber = UINT32_MAX;

using Numbers = std::set<std::uint64_t>;

struct Subpass {
    Numbers inputs;
    Numbers colors;
    Numbers depth;
    Numbers preserved;
    bool draws = false;
};

/// A render pass that a frame has begun.
struct Pass {
    std::vector<Value> attachments;
    std::vector<Subpass> subpasses;
    std::vector<Value> dependencies;
    /// The attachments whose image is the swapchain's, and those whose image is transient.
    Numbers frame;
    Numbers transient;
};

Numbers numbersOf(const std::vector<Value>& references) {
    Numbers numbers;
    for (const Value& reference : references) {
        if (!reference.isNull() && reference["attachment"] != noNumber) {
            numbers.insert(reference["attachment"].integer());
        }
    }
    return numbers;
}

Subpass readSubpass(const Value& description) {
    Subpass subpass{.inputs = numbersOf(listIn(description, "inputAttachments")),
                    .colors = numbersOf(listIn(description, "colorAttachments")),
                    .depth = numbersOf({description["depthStencilAttachment"]})};
    for (const Value& number : listIn(description, "preserveAttachments")) {
        subpass.preserved.insert(number.integer());
    }
    return subpass;
}

/// `made` holds the calls that create something.
Pass readPass(const Trace& made, const Value& begin) {
    Pass pass;
    for (const Call& creation : made.all("vkCreateRenderPass*").with("renderPass", begin["renderPass"])) {
        pass.attachments = listIn(creation.fields, "attachments");
        pass.dependencies = listIn(creation.fields, "dependencies");
        std::ranges::transform(listIn(creation.fields, "subpasses"), std::back_inserter(pass.subpasses),
                               readSubpass);
    }
    for (const Call& framebuffer :
         made.all("vkCreateFramebuffer").with("framebuffer", begin["framebuffer"])) {
        const std::vector<Value> views = listIn(framebuffer.fields, "attachments");
        for (std::size_t number = 0; number < views.size(); ++number) {
            for (const Call& view : made.all("vkCreateImageView").with("view", views[number])) {
                const Trace image = made.all("vkCreateImage").with("image", view["image"]);
                if (image.empty()) {
                    pass.frame.insert(number);
                } else if (image[0]["usage"].has("VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT")) {
                    pass.transient.insert(number);
                }
            }
        }
    }
    return pass;
}

/// Has `test` judge the passes of each frame. One of dynamic rendering has no subpasses.
Judgment inEachFrame(const Run& run, Judgment (*test)(const std::vector<Pass>&)) {
    const Trace made = run.trace.all("vkCreateRenderPass*|vkCreateFramebuffer|vkCreateImage*");
    for (const CommandList& commands : commandsOfFrames(run.trace)) {
        std::vector<Pass> passes;
        std::size_t subpass = 0;
        for (const Call& call : commands) {
            if (beginsPass(call)) {
                passes.push_back(call.has("renderPassBegin") ? readPass(made, call["renderPassBegin"])
                                                             : Pass{});
                subpass = 0;
            } else if (call.name == "vkCmdNextSubpass") {
                ++subpass;
            } else if (isDraw(call) && !passes.empty() && subpass < passes.back().subpasses.size()) {
                passes.back().subpasses[subpass].draws = true;
            }
        }
        if (Judgment problem = test(passes)) {
            return problem;
        }
    }
    return std::nullopt;
}

Numbers both(Numbers numbers, const Numbers& others) {
    numbers.insert(others.begin(), others.end());
    return numbers;
}

Numbers without(Numbers numbers, const Numbers& others) {
    std::erase_if(numbers, [&](std::uint64_t number) { return others.contains(number); });
    return numbers;
}

/// Of the two colors that the surfaces draw, the one that the lamps do not read.
Numbers albedoOf(const Pass& pass) {
    return without(pass.subpasses[0].colors, pass.subpasses[1].inputs);
}

Judgment followsTable(const std::vector<Pass>& passes) {
    if (passes.size() != 1 || passes[0].subpasses.size() != 4) {
        return Problem{"Each frame must be one render pass object with four subpasses, and no other pass."};
    }
    const Pass& pass = passes[0];
    const Subpass& surfaces = pass.subpasses[0];
    const Subpass& lamps = pass.subpasses[1];
    const Subpass& compose = pass.subpasses[2];
    const Subpass& glass = pass.subpasses[3];
    const Numbers albedo = albedoOf(pass);
    const Numbers normal = without(surfaces.colors, albedo);
    const auto areTwoNew = [&](const Numbers& colors, const Numbers& earlier) {
        return colors.size() == 2 && without(colors, both(earlier, pass.frame)) == colors;
    };
    const std::array<std::pair<bool, const char*>, 4> rules{{
        {surfaces.inputs.empty() && areTwoNew(surfaces.colors, {}) && !surfaces.depth.empty(),
         "read nothing, and draw albedo and normal, with depth"},
        {normal.size() == 1 && lamps.inputs == both(normal, surfaces.depth) &&
             areTwoNew(lamps.colors, surfaces.colors) && without(lamps.depth, surfaces.depth).empty(),
         "read only normal and depth, and draw diffuse and highlight"},
        {compose.inputs == both(albedo, lamps.colors) && compose.colors == pass.frame &&
             compose.depth.empty(),
         "read only albedo, diffuse and highlight, and draw the frame, with no depth attachment"},
        {glass.inputs.empty() && glass.colors == pass.frame && glass.depth == surfaces.depth,
         "read nothing, and draw the frame, with the depth attachment of subpass 0"},
    }};
    for (std::size_t index = 0; index < rules.size(); ++index) {
        if (const Subpass& subpass = pass.subpasses[index]; !rules[index].first) {
            return Problem{
                fmt::format("Subpass {} must {}.", index, rules[index].second),
                fmt::format("By your numbers, it has the inputs [{}], the colors [{}] and the depth [{}].",
                            fmt::join(subpass.inputs, " "), fmt::join(subpass.colors, " "),
                            fmt::join(subpass.depth, " "))};
        }
    }
    return std::nullopt;
}

Judgment readsInputs(const std::vector<Pass>& passes) {
    const auto reads = [](const Subpass& subpass) { return subpass.draws && !subpass.inputs.empty(); };
    if (std::ranges::any_of(passes,
                            [&](const Pass& pass) { return std::ranges::any_of(pass.subpasses, reads); })) {
        return std::nullopt;
    }
    return Problem{"Each frame must draw in a subpass that has input attachments. See the brief's plan."};
}

Judgment drawsByTable(const std::vector<Pass>& passes) {
    if (Judgment problem = followsTable(passes)) {
        return problem;
    }
    const std::vector<Subpass>& subpasses = passes[0].subpasses;
    const auto idle = std::ranges::find(subpasses, false, &Subpass::draws);
    if (idle == subpasses.end()) {
        return std::nullopt;
    }
    return Problem{
        fmt::format("Subpass {} draws nothing. The table has work for all four.", idle - subpasses.begin())};
}

Judgment preservesByTable(const std::vector<Pass>& passes) {
    if (Judgment problem = followsTable(passes)) {
        return problem;
    }
    const std::vector<Subpass>& subpasses = passes[0].subpasses;
    if (!without(albedoOf(passes[0]), subpasses[1].preserved).empty()) {
        return Problem{
            "Subpass 1 must preserve albedo, or a tiled GPU may drop it before subpass 2 reads it."};
    }
    if (!without(subpasses[0].depth, subpasses[2].preserved).empty()) {
        return Problem{
            "Subpass 2 must preserve depth, or a tiled GPU may drop it before the glass is drawn."};
    }
    return std::nullopt;
}

/// Another plan has other hazards, which are left to validation.
Judgment dependsByTable(const std::vector<Pass>& passes) {
    return followsTable(passes) ? std::nullopt : findUncoveredRead(passes[0].dependencies);
}

Judgment findTraffic(const Pass& pass) {
    for (std::size_t number = 0; number < pass.attachments.size(); ++number) {
        if (pass.frame.contains(number)) {
            continue;
        }
        if (pass.attachments[number]["loadOp"] == "VK_ATTACHMENT_LOAD_OP_LOAD" ||
            pass.attachments[number]["storeOp"] == "VK_ATTACHMENT_STORE_OP_STORE") {
            return Problem{fmt::format("Attachment {} is loaded or stored. Only the frame may be.", number)};
        }
        if (!pass.transient.contains(number)) {
            return Problem{
                fmt::format("The image of attachment {} needs the usage eTransientAttachment.", number)};
        }
    }
    for (const Value& dependency : pass.dependencies) {
        const std::uint64_t from = dependency["srcSubpass"].integer();
        const std::uint64_t to = dependency["dstSubpass"].integer();
        if (from != noNumber && to != noNumber &&
            !dependency["dependencyFlags"].has("VK_DEPENDENCY_BY_REGION_BIT")) {
            return Problem{
                fmt::format("The dependency from subpass {} to {} is not by region, so a tiled GPU "
                            "has to store every tile in between.",
                            from, to)};
        }
    }
    return std::nullopt;
}

Judgment staysOnChip(const std::vector<Pass>& passes) {
    if (passes.size() != 1) {
        return Problem{"Each frame must be one render pass: nothing stays on the chip from one to the next."};
    }
    const Judgment problem = readsInputs(passes);
    return problem ? problem : findTraffic(passes[0]);
}

/// A program first meets each of the swapchain's views in a frame, so it may make a framebuffer there.
Judgment findRepeatedSetUp(Run run) {
    const std::size_t firstPresent = run.trace.first("vkQueuePresentKHR").position;
    std::set<std::string> viewLists;
    for (const Call& call : run.trace.all("vkCreateFramebuffer")) {
        if (call.has("attachments") && !viewLists.insert(call["attachments"].json()).second &&
            call.position > firstPresent) {
            return Problem{
                "A frame makes a framebuffer for views that had one. Keep each until the next resize."};
        }
    }
    run.trace = run.trace.where([](const Call& call) { return call.name != "vkCreateFramebuffer"; });
    return findSetUpInFrames(run);
}

} // namespace

Judgment judgeDeferred(const Run& run) {
    return inEachFrame(run, readsInputs);
}

Judgment judgePlan(const Run& run) {
    const Judgment problem = inEachFrame(run, drawsByTable);
    return problem ? problem : findRepeatedSetUp(run);
}

Judgment judgePreserved(const Run& run) {
    return inEachFrame(run, preservesByTable);
}

Judgment judgeDependencies(const Run& run) {
    return inEachFrame(run, dependsByTable);
}

Judgment judgeOnChip(const Run& run) {
    return inEachFrame(run, staysOnChip);
}

} // namespace steps::test
