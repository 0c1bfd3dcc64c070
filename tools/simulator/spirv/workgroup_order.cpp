#include "spirv/passes.hpp"
#include "spirv/writer.hpp"

namespace steps::spirv {

Id workgroupSize(Module& module, Id type) {
    for (const Instruction& global : module.globals) {
        if (module.decoration(global.result, SpvDecorationBuiltIn) == SpvBuiltInWorkgroupSize) {
            return global.result;
        }
    }
    const Instruction* literal = module.mode(SpvExecutionModeLocalSize);
    const Instruction* mode = literal != nullptr ? literal : module.mode(SpvExecutionModeLocalSizeId);
    Ids sides;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::uint32_t side = mode != nullptr ? mode->operands[2 + axis] : 0;
        const double length = literal != nullptr ? side : module.numberOf(side).value_or(0);
        if (length < 1 || length > UINT32_MAX) {
            throw Refusal{"the size of its workgroups is not known"};
        }
        sides.push_back(module.number(static_cast<std::uint32_t>(length)));
    }
    return module.declare(SpvOpConstantComposite, type, sides);
}

namespace {

/// How far this workgroup is from its mirror image: (count - 1 - id) - id.
Id distanceToMirror(Writer& writer, Id type) {
    Module& module = writer.module;
    const Id one = module.number(1);
    const Id id = writer.load(module.builtIn(SpvBuiltInWorkgroupId, type));
    const Id count = writer.load(module.builtIn(SpvBuiltInNumWorkgroups, type));
    const Id last =
        writer.add(SpvOpISub, type, {count, module.declare(SpvOpConstantComposite, type, {one, one, one})});
    return writer.add(SpvOpISub, type, {last, writer.add(SpvOpIAdd, type, {id, id})});
}

} // namespace

bool reverseWorkgroups(Module& module) {
    struct Pointer {
        bool countsInvocations = false;
        /// 0 for the whole vector.
        Id axis = 0;
    };
    std::map<Id, Pointer> pointers;
    for (const Id variable : module.entryPoint().uses) {
        const std::optional<std::uint32_t> meaning = module.decoration(variable, SpvDecorationBuiltIn);
        if (meaning == SpvBuiltInWorkgroupId || meaning == SpvBuiltInGlobalInvocationId) {
            pointers[variable] = {.countsInvocations = meaning == SpvBuiltInGlobalInvocationId};
        }
    }
    Writer writer{module};
    const Id type = module.vectorType(module.uintType(), 3);
    for (const Instruction& instruction : module.code) {
        const auto found = instruction.uses.empty() ? pointers.end() : pointers.find(instruction.uses[0]);
        if (found == pointers.end() || instruction.op != SpvOpLoad) {
            if (found != pointers.end() && module.pointeeOf(instruction.result) != 0) {
                pointers[instruction.result] = {.countsInvocations = found->second.countsInvocations,
                                                .axis = instruction.uses.size() > 1 ? instruction.uses[1]
                                                                                    : found->second.axis};
            }
            writer.code.push_back(instruction);
            continue;
        }
        Id distance = distanceToMirror(writer, type);
        if (found->second.countsInvocations) {
            distance = writer.add(SpvOpIMul, type, {distance, workgroupSize(module, type)});
        }
        if (found->second.axis != 0) {
            distance =
                writer.add(SpvOpVectorExtractDynamic, module.uintType(), {distance, found->second.axis});
        }
        const Id real = writer.addRenamed(instruction);
        writer.code.push_back({.op = SpvOpIAdd,
                               .type = instruction.type,
                               .result = instruction.result,
                               .operands = {real, distance}});
    }
    module.code = std::move(writer.code);
    return !pointers.empty();
}

} // namespace steps::spirv
