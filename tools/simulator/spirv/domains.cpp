// Where the SPIR-V and GLSL.std.450 specifications leave the result of an operation undefined.
#include "spirv/pass.hpp"

#include <cmath>

namespace steps::spirv {
namespace {

/// One component of an operation.
struct Operation {
    Pass& pass;
    Writer& writer;
    const Instruction& instruction;
    std::span<const Id> arguments;
    std::uint32_t component;

    [[nodiscard]] Id operator[](std::size_t argument) const {
        return writer.component(arguments[argument], component);
    }
    [[nodiscard]] Condition is(std::size_t argument, SpvOp comparison, double number) const {
        return writer.compareWith(comparison, (*this)[argument], number);
    }
    [[nodiscard]] Id undefinedIf(Condition condition, const std::string& words) const {
        return pass.undefinedIf(condition, words);
    }
    [[nodiscard]] Id type() const { return pass.module.scalarOf(instruction.type); }
    [[nodiscard]] std::uint32_t width() const { return pass.module.widthOf(instruction.type); }
};

Id givenNan(const Operation& at, const std::string& function) {
    Condition any = never;
    for (std::size_t argument = 0; argument < at.arguments.size(); ++argument) {
        any = at.writer.either(any, at.writer.isNan(at[argument]));
    }
    return at.undefinedIf(any, function + " of a NaN");
}

Id withCrossedBounds(const Operation& at, SpvOp lessThan) {
    return at.undefinedIf(at.writer.compare(lessThan, at[2], at[1]),
                          "clamp with a lower bound above the upper one");
}

Id beyondOne(const Operation& at, SpvOp comparison, const char* words) {
    const Id size = at.writer.call(GLSLstd450FAbs, at.type(), {at[0]});
    return at.undefinedIf(at.writer.compareWith(comparison, size, 1), words);
}

/// Vulkan lets a GPU assume that no result is infinite or a NaN, unless the shader asks for those.
Id dividedByZero(const Operation& at, Id divisor, const char* words) {
    const Module& module = at.pass.module;
    // The second is FPFastMathDefault, which is newer than some headers.
    const bool keepsInfinities = module.mode(SpvExecutionModeSignedZeroInfNanPreserve) != nullptr ||
                                 module.mode(static_cast<SpvExecutionMode>(6028)) != nullptr;
    return keepsInfinities ? defined
                           : at.undefinedIf(at.writer.compareWith(SpvOpFOrdEqual, divisor, 0), words);
}

Id ofPow(const Operation& at) {
    const Id ofNegative = at.undefinedIf(at.is(0, SpvOpFOrdLessThan, 0), "pow of a negative number");
    const Condition isNotPositive = at.is(1, SpvOpFOrdLessThanEqual, 0);
    return at.pass.worse(ofNegative,
                         at.undefinedIf(at.writer.both(isNotPositive, at.is(0, SpvOpFOrdEqual, 0)),
                                        "pow of 0, with an exponent of 0 or less"));
}

Id ofFunction(const Operation& at, std::uint32_t function) {
    Writer& writer = at.writer;
    switch (function) {
    case GLSLstd450Asin:
        return beyondOne(at, SpvOpFOrdGreaterThan, "asin of a number outside -1 to 1");
    case GLSLstd450Acos:
        return beyondOne(at, SpvOpFOrdGreaterThan, "acos of a number outside -1 to 1");
    case GLSLstd450Atanh:
        return beyondOne(at, SpvOpFOrdGreaterThanEqual, "atanh of a number that is not between -1 and 1");
    case GLSLstd450Acosh:
        return at.undefinedIf(at.is(0, SpvOpFOrdLessThan, 1), "acosh of a number below 1");
    case GLSLstd450Atan2: {
        const Condition isLevel = at.is(0, SpvOpFOrdEqual, 0);
        return at.undefinedIf(writer.both(isLevel, at.is(1, SpvOpFOrdEqual, 0)), "atan(0, 0)");
    }
    case GLSLstd450Pow:
        return ofPow(at);
    case GLSLstd450Log:
    case GLSLstd450Log2:
        return at.undefinedIf(at.is(0, SpvOpFOrdLessThanEqual, 0),
                              "the logarithm of 0 or of a negative number");
    case GLSLstd450Sqrt:
        return at.undefinedIf(at.is(0, SpvOpFOrdLessThan, 0), "sqrt of a negative number");
    case GLSLstd450InverseSqrt:
        return at.undefinedIf(at.is(0, SpvOpFOrdLessThanEqual, 0),
                              "inversesqrt of 0 or of a negative number");
    case GLSLstd450FMin:
        return givenNan(at, "min");
    case GLSLstd450FMax:
        return givenNan(at, "max");
    case GLSLstd450FClamp: {
        const Id crossed = withCrossedBounds(at, SpvOpFOrdLessThan);
        return at.pass.worse(crossed, givenNan(at, "clamp"));
    }
    case GLSLstd450NClamp:
        return withCrossedBounds(at, SpvOpFOrdLessThan);
    case GLSLstd450UClamp:
        return withCrossedBounds(at, SpvOpULessThan);
    case GLSLstd450SClamp:
        return withCrossedBounds(at, SpvOpSLessThan);
    case GLSLstd450SmoothStep: {
        const Id crossed = at.undefinedIf(writer.compare(SpvOpFOrdGreaterThanEqual, at[0], at[1]),
                                          "smoothstep with a first edge that is not below the second");
        return at.pass.worse(crossed, givenNan(at, "smoothstep"));
    }
    case GLSLstd450Ldexp:
        return at.undefinedIf(at.is(1, SpvOpSGreaterThan, at.width() == 64 ? 1024 : 128),
                              "ldexp with too large an exponent");
    default:
        return defined;
    }
}

/// For the functions whose whole result is defined, or is not.
Id ofWholeFunction(const Operation& at, std::uint32_t function) {
    Writer& writer = at.writer;
    const Module& module = at.pass.module;
    const Id argument = at.arguments[0];
    switch (function) {
    case GLSLstd450Normalize: {
        const Id squared = module.partsIn(at.instruction.type) > 0
                               ? writer.add(SpvOpDot, at.type(), {argument, argument})
                               : argument;
        return dividedByZero(at, squared, "normalize of a vector with no length");
    }
    case GLSLstd450MatrixInverse: {
        const Id scalar = module.scalarOf(module.step(at.instruction.type, 0).type);
        const Id determinant = writer.call(GLSLstd450Determinant, scalar, {argument});
        return at.undefinedIf(writer.compareWith(SpvOpFOrdEqual, determinant, 0),
                              "the inverse of a singular matrix");
    }
    default:
        return defined;
    }
}

Id ofConversion(const Operation& at, bool hasSign) {
    const double limit = std::ldexp(1, static_cast<int>(at.width()) - (hasSign ? 1 : 0));
    const Id whole = at.writer.call(GLSLstd450Trunc, at.pass.module.typeOf(at[0]), {at[0]});
    const Condition isLow = at.writer.compareWith(SpvOpFUnordLessThan, whole, hasSign ? -limit : 0);
    return at.undefinedIf(
        at.writer.either(isLow, at.writer.compareWith(SpvOpFOrdGreaterThanEqual, whole, limit)),
        hasSign ? "a float that does not fit the integer that it is converted to"
                : "a float that is negative or too large, converted to an unsigned integer");
}

Id ofBitField(const Operation& at, std::size_t first) {
    Module& module = at.pass.module;
    const std::optional<double> offset = module.numberOf(at.arguments[first]);
    const std::optional<double> count = module.numberOf(at.arguments[first + 1]);
    if (offset && count && *offset >= 0 && *count >= 0 && *offset + *count <= at.width()) {
        return defined;
    }
    // Held to one more than the width, the two cannot wrap when they are added.
    const Id tooMany = module.number(at.width() + 1);
    const auto held = [&](Id bits) {
        return at.writer.call(GLSLstd450UMin, module.uintType(), {at.writer.toUint(bits), tooMany});
    };
    const Id start = held(at.arguments[first]);
    const Id end = at.writer.compute(SpvOpIAdd, start, held(at.arguments[first + 1]));
    return at.undefinedIf(at.writer.compare(SpvOpUGreaterThanEqual, end, tooMany),
                          "a bit field that does not lie within its integer");
}

/// For an instruction that narrowRelaxedPrecision() has added.
Id ofNarrowing(const Operation& at) {
    const Id narrow = at.writer.component(at.instruction.result, at.component);
    const Condition isLost = at.instruction.op == SpvOpQuantizeToF16
                                 ? at.writer.add(SpvOpIsInf, at.pass.module.boolType(), {narrow})
                                 : at.writer.compare(SpvOpINotEqual, narrow, at[0]);
    return at.undefinedIf(isLost, "a number that is too large for the 16 bits of mediump");
}

Id ofOperator(const Operation& at) {
    switch (at.instruction.op) {
    case SpvOpFDiv:
        return dividedByZero(at, at[1], "a division by zero");
    case SpvOpFMod:
    case SpvOpFRem:
        return at.undefinedIf(at.is(1, SpvOpFOrdEqual, 0), "mod with a divisor of 0");
    case SpvOpSMod:
    case SpvOpSRem: {
        if (at.pass.usage.signedRemainders) {
            return defined;
        }
        const Condition isNegative = at.is(0, SpvOpSLessThan, 0);
        return at.undefinedIf(at.writer.either(isNegative, at.is(1, SpvOpSLessThan, 0)),
                              "% with a negative operand");
    }
    case SpvOpShiftLeftLogical:
    case SpvOpShiftRightLogical:
    case SpvOpShiftRightArithmetic:
        return at.undefinedIf(at.is(1, SpvOpUGreaterThanEqual, at.width()),
                              "a shift by a negative number, or by " + std::to_string(at.width()) +
                                  " bits or more");
    case SpvOpConvertFToS:
    case SpvOpConvertFToU:
        return ofConversion(at, at.instruction.op == SpvOpConvertFToS);
    case SpvOpBitFieldInsert:
        return ofBitField(at, 2);
    case SpvOpBitFieldSExtract:
    case SpvOpBitFieldUExtract:
        return ofBitField(at, 1);
    default:
        return defined;
    }
}

} // namespace

void addOwnShadow(Pass& pass, const Instruction& instruction, Shadow& shadow) {
    const Module& module = pass.module;
    const bool isFunction =
        instruction.op == SpvOpExtInst && module.isSet(instruction.operands[0], "GLSL.std.450");
    const bool narrows = pass.usage.halfPrecision &&
                         module.decoration(instruction.result, SpvDecorationRelaxedPrecision) &&
                         (instruction.op == SpvOpQuantizeToF16 || instruction.op == SpvOpBitFieldSExtract ||
                          instruction.op == SpvOpBitFieldUExtract);
    Operation at{.pass = pass,
                 .writer = pass.writer,
                 .instruction = instruction,
                 .arguments = std::span{instruction.uses}.subspan(isFunction ? 1 : 0),
                 .component = 0};
    const Id ofWhole = isFunction ? ofWholeFunction(at, instruction.operands[1]) : defined;
    for (; at.component < shadow.size(); ++at.component) {
        Id own = ofWhole;
        // A cooperative matrix, for one, has no components to look at.
        if (own == defined && at.width() > 0) {
            own = isFunction ? ofFunction(at, instruction.operands[1])
                  : narrows  ? ofNarrowing(at)
                             : ofOperator(at);
        }
        shadow[at.component] = pass.worse(shadow[at.component], own);
    }
}

} // namespace steps::spirv
