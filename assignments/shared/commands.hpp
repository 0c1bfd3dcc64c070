// What the GPU is given to do, however the program has recorded it. The trace must be in the taught form.
#pragma once

#include "support/trace.hpp"

#include <optional>

namespace steps::test {

using CommandList = std::vector<Call>;

/// For each presented frame, the commands that it submits, whenever they were recorded. Those of a secondary
/// command buffer follow its vkCmdExecuteCommands. The first frame holds the set-up too.
std::vector<CommandList> commandsOfFrames(const Trace& trace);

bool isDraw(const Call& command);
/// With dynamic rendering or a render pass object. To resume a suspended pass begins none.
bool beginsPass(const Call& command);

/// Empty where the list is absent. A wrong program must not look like a fault of the tests.
std::vector<Value> listIn(const Value& record, std::string_view key);

/// The attachments of a vkCmdBeginRendering that have an image. `key` is "colorAttachments",
/// "depthAttachment" or "stencilAttachment".
std::vector<Value> attachmentsIn(const Call& begin, std::string_view key);

/// A field of the rasterization, multisample or depth state for the draw `commands[draw]`, such as
/// "cullMode": from the pipeline, or from a command where it is dynamic. Nothing where the trace lacks it.
std::optional<Value> stateOf(const Trace& trace, const CommandList& commands, std::size_t draw,
                             std::string_view field);

} // namespace steps::test
