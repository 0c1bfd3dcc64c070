#include "shared/commands.hpp"

#include "shared/conduct.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <span>

namespace steps::test {
namespace {

struct DynamicField {
    std::string_view field;
    std::string_view state;
    std::string_view command;
};

constexpr std::array<DynamicField, 8> dynamicFields{{
    {"cullMode", "VK_DYNAMIC_STATE_CULL_MODE", "vkCmdSetCullMode"},
    {"frontFace", "VK_DYNAMIC_STATE_FRONT_FACE", "vkCmdSetFrontFace"},
    {"depthTestEnable", "VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE", "vkCmdSetDepthTestEnable"},
    {"depthWriteEnable", "VK_DYNAMIC_STATE_DEPTH_WRITE_ENABLE", "vkCmdSetDepthWriteEnable"},
    {"depthCompareOp", "VK_DYNAMIC_STATE_DEPTH_COMPARE_OP", "vkCmdSetDepthCompareOp"},
    {"depthBiasEnable", "VK_DYNAMIC_STATE_DEPTH_BIAS_ENABLE", "vkCmdSetDepthBiasEnable"},
    {"depthBiasConstantFactor", "VK_DYNAMIC_STATE_DEPTH_BIAS", "vkCmdSetDepthBias"},
    {"depthBiasSlopeFactor", "VK_DYNAMIC_STATE_DEPTH_BIAS", "vkCmdSetDepthBias"},
}};

std::optional<Value> memberOf(const std::optional<Value>& record, std::string_view key) {
    if (!record || !record->has(key) || (*record)[key].isNull()) {
        return std::nullopt;
    }
    return (*record)[key];
}

/// The field `key` of the last command of that name. Compute pipelines do not count.
std::optional<Value> lastSet(std::span<const Call> commands, std::string_view name, std::string_view key) {
    const auto last = std::find_if(commands.rbegin(), commands.rend(), [&](const Call& call) {
        return call.name == name && (!call.has("pipelineBindPoint") ||
                                     call["pipelineBindPoint"] == "VK_PIPELINE_BIND_POINT_GRAPHICS");
    });
    return last == commands.rend() ? std::nullopt : memberOf(last->fields, key);
}

std::optional<Value> createInfoOf(const Trace& trace, const Value& pipeline) {
    for (const Call& creation : trace.all("vkCreateGraphicsPipelines")) {
        const std::vector<Value> pipelines = listIn(creation.fields, "pipelines");
        if (const auto found = std::find(pipelines.begin(), pipelines.end(), pipeline);
            found != pipelines.end()) {
            return creation["createInfos"][static_cast<std::size_t>(found - pipelines.begin())];
        }
    }
    return std::nullopt;
}

} // namespace

std::vector<CommandList> commandsOfFrames(const Trace& trace) {
    std::map<std::string, CommandList> recorded;
    std::vector<CommandList> frames(1);
    const auto append = [&](CommandList& to, const std::vector<Value>& buffers) {
        for (const Value& buffer : buffers) {
            // A copy, since a wrong program may execute a buffer within itself.
            CommandList commands = recorded[buffer.json()];
            std::ranges::move(commands, std::back_inserter(to));
        }
    };
    for (const Call& call : trace.all("vkBeginCommandBuffer|vkCmd*|vkQueueSubmit*|vkQueuePresentKHR")) {
        if (call.name == "vkQueuePresentKHR") {
            frames.emplace_back();
        } else if (call.name == "vkBeginCommandBuffer") {
            recorded[call["commandBuffer"].json()].clear();
        } else if (call.name.starts_with("vkQueueSubmit")) {
            append(frames.back(), submittedBuffers(call));
        } else {
            CommandList& commands = recorded[call["commandBuffer"].json()];
            commands.push_back(call);
            append(commands, listIn(call.fields, "commandBuffers"));
        }
    }
    frames.pop_back();
    return frames;
}

bool isDraw(const Call& command) {
    return command.name.starts_with("vkCmdDraw");
}

bool beginsPass(const Call& command) {
    return command.name == "vkCmdBeginRenderPass" ||
           (command.name == "vkCmdBeginRendering" && !command["flags"].has("VK_RENDERING_RESUMING_BIT"));
}

std::vector<Value> listIn(const Value& record, std::string_view key) {
    const std::optional<Value> list = memberOf(record, key);
    return list ? list->items() : std::vector<Value>{};
}

std::vector<Value> attachmentsIn(const Call& begin, std::string_view key) {
    std::vector<Value> attachments;
    if (const std::optional<Value> member = memberOf(begin.fields, key)) {
        attachments = key == "colorAttachments" ? member->items() : std::vector{*member};
    }
    std::erase_if(attachments, [](const Value& attachment) { return attachment["imageView"].isNull(); });
    return attachments;
}

std::optional<Value> stateOf(const Trace& trace, const CommandList& commands, std::size_t draw,
                             std::string_view field) {
    const std::span earlier{commands.data(), draw};
    const std::optional<Value> pipeline = lastSet(earlier, "vkCmdBindPipeline", "pipeline");
    const std::optional<Value> info = pipeline ? createInfoOf(trace, *pipeline) : std::nullopt;
    const std::optional<Value> dynamic = memberOf(memberOf(info, "dynamicState"), "dynamicStates");
    for (const DynamicField& each : dynamicFields) {
        if (each.field == field && dynamic && dynamic->has(each.state)) {
            return lastSet(earlier, each.command, field);
        }
    }
    for (const char* group : {"rasterizationState", "multisampleState", "depthStencilState"}) {
        if (std::optional<Value> value = memberOf(memberOf(info, group), field)) {
            return value;
        }
    }
    return std::nullopt;
}

} // namespace steps::test
