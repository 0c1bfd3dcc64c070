// SPIRV-Tools turns a module into one function, so that the checks need not follow values through calls.
#include "spirv/passes.hpp"

#include <spirv-tools/optimizer.hpp>
#include <vulkan/vulkan_core.h>

#include <algorithm>

namespace steps::spirv {
namespace {

std::uint32_t stageOf(std::uint32_t model) {
    switch (model) {
    case SpvExecutionModelTaskNV:
    case SpvExecutionModelTaskEXT:
        return VK_SHADER_STAGE_TASK_BIT_EXT;
    case SpvExecutionModelMeshNV:
    case SpvExecutionModelMeshEXT:
        return VK_SHADER_STAGE_MESH_BIT_EXT;
    case SpvExecutionModelRayGenerationKHR:
        return VK_SHADER_STAGE_RAYGEN_BIT_KHR;
    case SpvExecutionModelIntersectionKHR:
        return VK_SHADER_STAGE_INTERSECTION_BIT_KHR;
    case SpvExecutionModelAnyHitKHR:
        return VK_SHADER_STAGE_ANY_HIT_BIT_KHR;
    case SpvExecutionModelClosestHitKHR:
        return VK_SHADER_STAGE_CLOSEST_HIT_BIT_KHR;
    case SpvExecutionModelMissKHR:
        return VK_SHADER_STAGE_MISS_BIT_KHR;
    case SpvExecutionModelCallableKHR:
        return VK_SHADER_STAGE_CALLABLE_BIT_KHR;
    default:
        // The first six are in the same order in both specifications.
        return model <= SpvExecutionModelGLCompute ? 1U << model : 0;
    }
}

void keepEntryPoint(Module& module, const Usage& usage) {
    const auto isWanted = [&](const Instruction& entry) {
        return entry.op == SpvOpEntryPoint && stageOf(entry.operands[0]) == usage.stage &&
               textOf(std::span{entry.operands}.subspan(2)) == usage.entryPoint;
    };
    const auto wanted = std::ranges::find_if(module.preamble, isWanted);
    if (wanted == module.preamble.end()) {
        throw Refusal{"it has no entry point named " + usage.entryPoint + " for its stage"};
    }
    const Id function = wanted->operands[1];
    std::erase_if(module.preamble, [&](const Instruction& instruction) {
        const bool isMode = instruction.op == SpvOpExecutionMode || instruction.op == SpvOpExecutionModeId;
        return isMode ? instruction.operands[0] != function
                      : instruction.op == SpvOpEntryPoint && !isWanted(instruction);
    });
}

} // namespace

Names takeNames(Module& module) {
    Names names;
    for (const Instruction& name : module.preamble) {
        if (name.op == SpvOpName) {
            names.variables[name.operands[0]] = textOf(std::span{name.operands}.subspan(1));
        } else if (name.op == SpvOpMemberName) {
            names.members[{name.operands[0], name.operands[1]}] = textOf(std::span{name.operands}.subspan(2));
        }
    }
    for (const Instruction& instruction : module.code) {
        if (instruction.op == SpvOpVariable) {
            module.decorate(instruction.result, firstId, {instruction.result});
        }
    }
    return names;
}

Module flattened(Module module, const Usage& usage) {
    keepEntryPoint(module, usage);
    for (Instruction& instruction : module.code) {
        if (instruction.op == SpvOpFunction) {
            instruction.operands[0] = SpvFunctionControlMaskNone;
        }
    }
    std::string failure;
    spvtools::Optimizer optimizer{SPV_ENV_VULKAN_1_3};
    optimizer.SetMessageConsumer(
        [&](spv_message_level_t, const char*, const spv_position_t&, const char* text) { failure = text; });
    // The last two replace a load only where a store surely comes first, so they hide no unwritten variable.
    optimizer.RegisterPass(spvtools::CreateFlattenDecorationPass())
        .RegisterPass(spvtools::CreateSetSpecConstantDefaultValuePass(
            std::unordered_map<std::uint32_t, Words>{usage.constants.begin(), usage.constants.end()}))
        .RegisterPass(spvtools::CreateFreezeSpecConstantValuePass())
        .RegisterPass(spvtools::CreateFoldSpecConstantOpAndCompositePass())
        .RegisterPass(spvtools::CreateDeadBranchElimPass())
        .RegisterPass(spvtools::CreateMergeReturnPass())
        .RegisterPass(spvtools::CreateInlineExhaustivePass())
        .RegisterPass(spvtools::CreateEliminateDeadFunctionsPass())
        .RegisterPass(spvtools::CreateLocalSingleBlockLoadStoreElimPass())
        .RegisterPass(spvtools::CreateLocalSingleStoreElimPass());
    spvtools::OptimizerOptions options;
    options.set_run_validator(false);
    const Words before = module.words();
    Words after;
    if (!optimizer.Run(before.data(), before.size(), &after, options)) {
        throw Refusal{"SPIRV-Tools cannot inline its functions: " + failure};
    }
    Module flat{after};
    if (std::ranges::count(flat.code, SpvOpFunction, &Instruction::op) != 1) {
        throw Refusal{"SPIRV-Tools cannot inline all of its functions"};
    }
    return flat;
}

} // namespace steps::spirv
