// Which scalars of its operands each scalar of a result depends on.
#include "spirv/pass.hpp"

#include <algorithm>

namespace steps::spirv {
namespace {

bool isBetween(std::uint32_t op, std::uint32_t first, std::uint32_t last) {
    return op >= first && op <= last;
}

bool worksByComponent(const Module& module, const Instruction& instruction) {
    const SpvOp op = instruction.op;
    if (op == SpvOpExtInst) {
        const std::uint32_t function = instruction.operands[1];
        return module.isSet(instruction.operands[0], "GLSL.std.450") &&
               (isBetween(function, GLSLstd450Round, GLSLstd450InverseSqrt) ||
                isBetween(function, GLSLstd450FMin, GLSLstd450Fma) || function == GLSLstd450Ldexp ||
                isBetween(function, GLSLstd450FindILsb, GLSLstd450FindUMsb) ||
                isBetween(function, GLSLstd450NMin, GLSLstd450NClamp));
    }
    return isBetween(op, SpvOpConvertFToU, SpvOpMatrixTimesScalar) ||
           isBetween(op, SpvOpIsNan, SpvOpFwidthCoarse) || op == SpvOpCopyObject || op == SpvOpCopyLogical;
}

/// Where a defined operand is 0, false or true, it may decide the result alone.
Condition decidesAlone(Pass& pass, SpvOp op, Id operand, std::uint32_t scalar) {
    Writer& writer = pass.writer;
    const Id value = writer.component(operand, scalar);
    Condition decides = value;
    if (op == SpvOpLogicalAnd) {
        decides = writer.add(SpvOpLogicalNot, pass.module.boolType(), {value});
    } else if (op != SpvOpLogicalOr) {
        decides = writer.compareWith(SpvOpIEqual, value, 0);
    }
    const Id shadow = pass.shadowOf(operand, scalar);
    return shadow == defined ? decides : writer.both(decides, writer.compareWith(SpvOpIEqual, shadow, 0));
}

Id byComponent(Pass& pass, const Instruction& instruction, std::uint32_t scalar) {
    const auto shadowOf = [&](Id operand) {
        const std::uint32_t size = pass.scalarsIn(pass.module.typeOf(operand));
        return size == pass.scalarsIn(instruction.type) ? pass.shadowOf(operand, scalar)
                                                        : pass.shadowOfAny(operand);
    };
    const SpvOp op = instruction.op;
    const Ids& uses = instruction.uses;
    if (op == SpvOpSelect) {
        const Id ifTrue = shadowOf(uses[1]);
        const Id ifFalse = shadowOf(uses[2]);
        const Id chosen = ifTrue == ifFalse
                              ? ifTrue
                              : pass.writer.select(pass.writer.component(uses[0], scalar),
                                                   pass.numberOf(ifTrue), pass.numberOf(ifFalse));
        return pass.worse(shadowOf(uses[0]), chosen);
    }
    Id shadow = defined;
    // Bits are not followed one by one, and a value may be built up from nothing by insertions.
    for (const Id operand : std::span{uses}.subspan(op == SpvOpBitFieldInsert ? 1 : 0)) {
        shadow = pass.worse(shadow, shadowOf(operand));
    }
    // Not so for floats: an undefined one may be a NaN, and zero times that is a NaN.
    if (shadow != defined &&
        (op == SpvOpLogicalAnd || op == SpvOpLogicalOr || op == SpvOpBitwiseAnd || op == SpvOpIMul)) {
        for (const Id operand : uses) {
            shadow =
                pass.writer.select(decidesAlone(pass, op, operand, scalar), pass.module.number(0), shadow);
        }
    }
    return shadow;
}

/// Matrices are stored by columns. The left one has `rows` rows, and the right one has `depth`.
Id ofProduct(Pass& pass, const Instruction& product, std::uint32_t scalar, std::uint32_t rows) {
    const std::uint32_t depth = pass.scalarsIn(pass.module.typeOf(product.uses[0])) / rows;
    Id shadow = defined;
    for (std::uint32_t term = 0; term < depth; ++term) {
        shadow = pass.worse(shadow, pass.shadowOf(product.uses[0], (term * rows) + (scalar % rows)));
        shadow = pass.worse(shadow, pass.shadowOf(product.uses[1], (scalar / rows * depth) + term));
    }
    return shadow;
}

std::uint32_t offsetOf(const Module& module, Id type, std::span<const std::uint32_t> path) {
    std::uint32_t offset = 0;
    for (const std::uint32_t index : path) {
        const Step step = module.step(type, index);
        offset += step.offset;
        type = step.type;
    }
    return offset;
}

Shadow joined(Pass& pass, const Ids& values) {
    Shadow all;
    for (const Id value : values) {
        const Shadow part = pass.shadowOf(value);
        all.insert(all.end(), part.begin(), part.end());
    }
    return all;
}

/// The shadow of `chosen` where `index` is `position`, and of `otherwise` elsewhere.
Id whereIndexIs(Pass& pass, Id index, std::uint32_t position, Id chosen, Id otherwise) {
    return chosen == otherwise ? chosen
                               : pass.writer.select(pass.writer.compareWith(SpvOpIEqual, index, position),
                                                    pass.numberOf(chosen), pass.numberOf(otherwise));
}

/// Nothing for an instruction whose every scalar depends on all of its operands.
std::optional<Id> ofScalar(Pass& pass, const Instruction& instruction, std::uint32_t scalar) {
    const Module& module = pass.module;
    const Words& operands = instruction.operands;
    const std::span<const std::uint32_t> path{operands};
    const auto rows = [&] { return module.partsIn(module.step(instruction.type, 0).type); };
    switch (instruction.op) {
    case SpvOpCompositeExtract:
        return pass.shadowOf(operands[0],
                             offsetOf(module, module.typeOf(operands[0]), path.subspan(1)) + scalar);
    case SpvOpCompositeInsert: {
        const std::uint32_t within = scalar - offsetOf(module, instruction.type, path.subspan(2));
        return within < pass.scalarsIn(module.typeOf(operands[0])) ? pass.shadowOf(operands[0], within)
                                                                   : pass.shadowOf(operands[1], scalar);
    }
    case SpvOpVectorShuffle: {
        const std::uint32_t chosen = operands[2 + scalar];
        const std::uint32_t inFirst = module.partsIn(module.typeOf(operands[0]));
        return chosen < inFirst ? pass.shadowOf(operands[0], chosen)
                                : pass.shadowOf(operands[1], chosen - inFirst);
    }
    case SpvOpVectorExtractDynamic: {
        Id shadow = pass.shadowOf(operands[0], 0);
        for (std::uint32_t position = 1; position < module.partsIn(module.typeOf(operands[0])); ++position) {
            shadow = whereIndexIs(pass, operands[1], position, pass.shadowOf(operands[0], position), shadow);
        }
        return pass.worse(shadow, pass.shadowOf(operands[1], 0));
    }
    case SpvOpVectorInsertDynamic:
        return pass.worse(whereIndexIs(pass, operands[2], scalar, pass.shadowOf(operands[1], 0),
                                       pass.shadowOf(operands[0], scalar)),
                          pass.shadowOf(operands[2], 0));
    case SpvOpTranspose:
        return pass.shadowOf(operands[0],
                             (scalar % rows() * module.partsIn(instruction.type)) + (scalar / rows()));
    case SpvOpVectorTimesMatrix:
        return ofProduct(pass, instruction, scalar, 1);
    case SpvOpMatrixTimesVector:
        return ofProduct(pass, instruction, scalar, module.partsIn(instruction.type));
    case SpvOpMatrixTimesMatrix:
    case SpvOpOuterProduct:
        return ofProduct(pass, instruction, scalar, rows());
    default:
        return worksByComponent(module, instruction) ? std::optional{byComponent(pass, instruction, scalar)}
                                                     : std::nullopt;
    }
}

} // namespace

Shadow inheritedShadow(Pass& pass, const Instruction& instruction) {
    if (std::ranges::none_of(instruction.uses, [&](Id used) { return pass.shadows.contains(used); })) {
        return Shadow(pass.scalarsIn(instruction.type));
    }
    if (instruction.op == SpvOpCompositeConstruct) {
        Shadow all = joined(pass, instruction.uses);
        all.resize(pass.scalarsIn(instruction.type));
        return all;
    }
    Shadow shadow;
    for (std::uint32_t scalar = 0; scalar < pass.scalarsIn(instruction.type); ++scalar) {
        const std::optional<Id> own = ofScalar(pass, instruction, scalar);
        if (!own) {
            Shadow all(pass.scalarsIn(instruction.type), pass.shadowOfAny(instruction.uses));
            return all;
        }
        shadow.push_back(*own);
    }
    return shadow;
}

} // namespace steps::spirv
