// Which of a command buffer's state each pipeline needs. Nothing is known of one that is made of libraries.
#pragma once

#include "layer.hpp"

#include <memory>
#include <set>

namespace steps::simulator {

/// The values of the states that decide whether others matter, such as whether the stencil test is on.
using Switches = std::map<VkDynamicState, std::uint32_t>;

struct PipelineNeeds {
    std::set<std::uint32_t> sets;
    /// Those that the vertex shader reads.
    std::set<std::uint32_t> locations;
    std::map<std::uint32_t, std::uint32_t> bindingOfLocation;
    /// A viewport or a scissor with a count goes by the name of the one without.
    std::set<VkDynamicState> dynamic;
    Switches fixed;
    bool hasViewports = false;
    bool hasDepth = false;
    bool hasStencil = false;
    bool blendsWithConstants = false;
    bool hasVertexShader = false;
    /// No shader changes the kind of primitive.
    bool keepsTopology = false;

    /// Those of the dynamic states that affect a draw, given the values that commands have set.
    [[nodiscard]] std::vector<VkDynamicState> statesInUse(const Switches& set) const;
};

/// Never null.
std::shared_ptr<const PipelineNeeds> needsOf(VkCommandBuffer commands, VkPipeline pipeline);

const Dispatch& belowState(const void* handle);
/// They belong to Stage::state.
Hooks pipelineNeedsHooks();

} // namespace steps::simulator
