// Subgroup operations take values from other invocations, and so their shadows too.
#include "spirv/pass.hpp"

namespace steps::spirv {
namespace {

/// The invocation that the instruction reads from, where it names one.
Id partnerOf(Pass& pass, const Instruction& instruction) {
    const std::map<SpvOp, SpvOp> relative{{SpvOpGroupNonUniformShuffleXor, SpvOpBitwiseXor},
                                          {SpvOpGroupNonUniformShuffleUp, SpvOpISub},
                                          {SpvOpGroupNonUniformShuffleDown, SpvOpIAdd}};
    Writer& writer = pass.writer;
    if (const auto found = relative.find(instruction.op); found != relative.end()) {
        const Id self =
            writer.load(pass.module.builtIn(SpvBuiltInSubgroupLocalInvocationId, pass.module.uintType()));
        const Id own = writer.toUint(self);
        return writer.compute(found->second, own, writer.toUint(instruction.operands[2]));
    }
    const bool isAbsolute =
        instruction.op == SpvOpGroupNonUniformShuffle || instruction.op == SpvOpGroupNonUniformBroadcast;
    return isAbsolute ? writer.toUint(instruction.operands[2]) : 0;
}

Condition isAbsent(Pass& pass, Id scope, Id invocation) {
    Module& module = pass.module;
    Writer& writer = pass.writer;
    module.require(SpvCapabilityGroupNonUniformBallot);
    const Id yes = module.declare(SpvOpConstantTrue, module.boolType(), {});
    const Id active =
        writer.add(SpvOpGroupNonUniformBallot, module.vectorType(module.uintType(), 4), {scope, yes});
    // A ballot has 128 bits, of which those beyond the subgroup are 0.
    const Id bit = writer.call(GLSLstd450UMin, module.uintType(), {invocation, module.number(127)});
    const Id word = writer.add(SpvOpVectorExtractDynamic, module.uintType(),
                               {active, writer.compute(SpvOpShiftRightLogical, bit, module.number(5))});
    const Id within = writer.compute(SpvOpBitwiseAnd, bit, module.number(31));
    const Id isActive =
        writer.add(SpvOpBitFieldUExtract, module.uintType(), {word, within, module.number(1)});
    return writer.compareWith(SpvOpIEqual, isActive, 0);
}

} // namespace

std::optional<Shadow> subgroupShadow(Pass& pass, const Instruction& instruction) {
    const SpvOp op = instruction.op;
    const bool combines = op >= SpvOpGroupNonUniformIAdd && op <= SpvOpGroupNonUniformLogicalXor;
    const bool moves = op == SpvOpGroupNonUniformBroadcast || op == SpvOpGroupNonUniformBroadcastFirst ||
                       (op >= SpvOpGroupNonUniformShuffle && op <= SpvOpGroupNonUniformShuffleDown) ||
                       op == SpvOpGroupNonUniformQuadBroadcast || op == SpvOpGroupNonUniformQuadSwap;
    if (!combines && !moves) {
        return std::nullopt;
    }
    // A ballot may leave out the helper invocations of a fragment shader.
    const Id partner =
        pass.module.executionModel() != SpvExecutionModelFragment ? partnerOf(pass, instruction) : 0;
    const Id absent = partner == 0
                          ? defined
                          : pass.undefinedIf(isAbsent(pass, instruction.operands[0], partner),
                                             "an invocation that is inactive, or outside the subgroup");
    Words operands = instruction.operands;
    Id& value = operands[combines ? 2 : 1];
    Shadow shadow = pass.shadowOf(value);
    for (Id& scalar : shadow) {
        if (scalar != defined) {
            value = scalar;
            scalar =
                pass.writer.add(combines ? SpvOpGroupNonUniformUMax : op, pass.module.uintType(), operands);
        }
        if (absent != defined) {
            scalar = pass.writer.select(pass.writer.compareWith(SpvOpIEqual, absent, 0),
                                        pass.numberOf(scalar), absent);
        }
    }
    return shadow;
}

} // namespace steps::spirv
