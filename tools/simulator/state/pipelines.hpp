// Which of a command buffer's state each pipeline needs. Nothing is known of one that is made of libraries.
#pragma once

#include "layer.hpp"
#include "state/shader_inputs.hpp"

#include <memory>
#include <set>

namespace steps::simulator {

/// The values of the states that decide whether others matter, such as whether the stencil test is on.
using Switches = std::map<VkDynamicState, std::uint32_t>;

/// Shader objects that are bound together count as a pipeline in which all state is dynamic.
struct PipelineNeeds {
    std::map<VkShaderStageFlagBits, ShaderInputs> shaders;
    bool isOfShaderObjects = false;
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

    [[nodiscard]] bool isDynamic(VkDynamicState state) const {
        return isOfShaderObjects ? !fixed.contains(state) : dynamic.contains(state);
    }
    /// Those of the dynamic states that affect a draw, given the values that commands have set.
    [[nodiscard]] std::vector<VkDynamicState> statesInUse(const Switches& set, bool hasColors) const;
};

/// What a command buffer has at each bind point: a pipeline or shader objects, whichever came last.
class BoundShaders {
public:
    void bind(VkCommandBuffer commands, VkPipelineBindPoint point, VkPipeline pipeline);
#ifdef VK_EXT_shader_object
    void bind(VkCommandBuffer commands, std::span<const VkShaderStageFlagBits> stages,
              const VkShaderEXT* shaders);
#endif
    /// It needs nothing where nothing is bound.
    [[nodiscard]] const PipelineNeeds& at(VkPipelineBindPoint point) const;

private:
    std::map<VkPipelineBindPoint, std::shared_ptr<const PipelineNeeds>> needs_;
};

const Dispatch& belowState(const void* handle);
/// They belong to Stage::state.
Hooks pipelineNeedsHooks();

} // namespace steps::simulator
