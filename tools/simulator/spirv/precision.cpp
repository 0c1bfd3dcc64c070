#include "spirv/passes.hpp"
#include "spirv/writer.hpp"

#include <set>

namespace steps::spirv {

bool narrowRelaxedPrecision(Module& module) {
    // Nothing may come between these and their like. What is made from them has the decoration too.
    const std::set<SpvOp> atTheStart{SpvOpFunction, SpvOpFunctionParameter, SpvOpPhi};
    Writer writer{module};
    Ids narrowed;
    for (const Instruction& instruction : module.code) {
        if (!module.decoration(instruction.result, SpvDecorationRelaxedPrecision) ||
            module.widthOf(instruction.type) != 32 || atTheStart.contains(instruction.op)) {
            writer.code.push_back(instruction);
            continue;
        }
        const Instruction& scalar = module.definition(module.scalarOf(instruction.type));
        Instruction narrowing{.op = SpvOpQuantizeToF16,
                              .type = instruction.type,
                              .result = instruction.result,
                              .operands = {writer.addRenamed(instruction)}};
        if (scalar.op == SpvOpTypeInt) {
            narrowing.op = scalar.operands[1] != 0 ? SpvOpBitFieldSExtract : SpvOpBitFieldUExtract;
            narrowing.operands.insert(narrowing.operands.end(), {module.number(0), module.number(16)});
        }
        writer.code.push_back(narrowing);
        narrowed.push_back(instruction.result);
    }
    module.code = std::move(writer.code);
    module.removeDecorations(SpvDecorationRelaxedPrecision);
    for (const Id result : narrowed) {
        module.decorate(result, SpvDecorationRelaxedPrecision);
    }
    return !narrowed.empty();
}

} // namespace steps::spirv
