#include "spirv/writer.hpp"

#include <algorithm>
#include <cmath>

namespace steps::spirv {
namespace {

bool isKnownFalse(SpvOp op, double left, double right) {
    switch (op) {
    case SpvOpFOrdEqual:
        return left != right;
    case SpvOpFOrdLessThan:
        return left >= right;
    case SpvOpFOrdLessThanEqual:
        return left > right;
    case SpvOpFOrdGreaterThan:
        return left <= right;
    case SpvOpFOrdGreaterThanEqual:
        return left < right;
    default:
        break;
    }
    // An instruction need not read an integer with the sign that its type has.
    const auto isPlain = [](double number) { return number >= 0 && number < 128; };
    switch (op) {
    case SpvOpIEqual:
        return right == 0 ? left != 0 : left != right && isPlain(left);
    case SpvOpSLessThan:
        return left >= right && isPlain(left) && isPlain(right);
    case SpvOpUGreaterThanEqual:
        return left < right && left >= 0;
    default:
        return false;
    }
}

} // namespace

Id Writer::add(SpvOp op, Id type, Words operands) {
    const Id result = type != 0 ? module.newId(type) : 0;
    code.push_back({.op = op, .type = type, .result = result, .operands = std::move(operands)});
    return result;
}

Id Writer::call(GLSLstd450 function, Id type, Words operands) {
    if (glsl_ == 0) {
        glsl_ = module.newId();
        module.preamble.insert(
            std::ranges::find(module.preamble, SpvOpMemoryModel, &Instruction::op),
            {.op = SpvOpExtInstImport, .result = glsl_, .operands = wordsOf("GLSL.std.450")});
    }
    operands.insert(operands.begin(), {glsl_, static_cast<std::uint32_t>(function)});
    return add(SpvOpExtInst, type, std::move(operands));
}

Id Writer::addRenamed(Instruction instruction) {
    return add(instruction.op, instruction.type, std::move(instruction.operands));
}

Id Writer::variable(Id type) {
    const Id pointer = module.pointerType(SpvStorageClassFunction, type);
    variables.push_back({.op = SpvOpVariable,
                         .type = pointer,
                         .result = module.newId(pointer),
                         .operands = {SpvStorageClassFunction, module.declare(SpvOpConstantNull, type, {})}});
    return variables.back().result;
}

void Writer::barrier() {
    const Id workgroup = module.number(SpvScopeWorkgroup);
    const Id semantics = module.number(std::uint32_t{SpvMemorySemanticsAcquireReleaseMask} |
                                       std::uint32_t{SpvMemorySemanticsWorkgroupMemoryMask});
    add(SpvOpControlBarrier, 0, {workgroup, workgroup, semantics});
}

Id Writer::chain(Id pointer, Id type, const Ids& indices) {
    if (indices.empty()) {
        return pointer;
    }
    const auto storage = static_cast<SpvStorageClass>(module.definition(module.typeOf(pointer)).operands[0]);
    Words operands{pointer};
    operands.insert(operands.end(), indices.begin(), indices.end());
    return add(SpvOpAccessChain, module.pointerType(storage, type), operands);
}

Id Writer::component(Id value, std::uint32_t index) {
    const Id type = module.typeOf(value);
    if (module.scalarOf(type) == type) {
        return value;
    }
    const Instruction& constant = module.definition(value);
    return constant.op == SpvOpConstantComposite
               ? constant.operands[index]
               : add(SpvOpCompositeExtract, module.scalarOf(type), {value, index});
}

Id Writer::part(Id value, const Leaf& leaf) {
    Words operands{value};
    operands.insert(operands.end(), leaf.path.begin(), leaf.path.end());
    return leaf.path.empty() ? value : add(SpvOpCompositeExtract, leaf.type, operands);
}

Id Writer::toUint(Id value) {
    const Id type = module.typeOf(value);
    if (type == module.uintType()) {
        return value;
    }
    if (const std::optional<double> known = module.numberOf(value); known >= 0 && known <= INT32_MAX) {
        return module.number(static_cast<std::uint32_t>(*known));
    }
    if (module.widthOf(type) == 32) {
        return add(SpvOpBitcast, module.uintType(), {value});
    }
    const bool hasSign = module.definition(type).operands[1] != 0;
    return add(hasSign ? SpvOpSConvert : SpvOpUConvert, module.uintType(), {value});
}

Condition Writer::compare(SpvOp op, Id left, Id right) {
    const std::optional<double> one = module.numberOf(left);
    const std::optional<double> other = module.numberOf(right);
    return one && other && isKnownFalse(op, *one, *other) ? never : add(op, module.boolType(), {left, right});
}

Condition Writer::compareWith(SpvOp op, Id value, double number) {
    const Id type = module.typeOf(value);
    if (module.definition(type).op == SpvOpTypeFloat && module.widthOf(type) < 32) {
        value = add(SpvOpFConvert, module.declare(SpvOpTypeFloat, 0, {32}), {value});
    }
    return compare(op, value, module.number(module.typeOf(value), number));
}

Condition Writer::isNan(Id value) {
    const std::optional<double> known = module.numberOf(value);
    return known && !std::isnan(*known) ? never : add(SpvOpIsNan, module.boolType(), {value});
}

Condition Writer::either(Condition one, Condition other) {
    return one == never || other == never ? one + other
                                          : add(SpvOpLogicalOr, module.boolType(), {one, other});
}

Condition Writer::both(Condition one, Condition other) {
    return one == never || other == never ? never : add(SpvOpLogicalAnd, module.boolType(), {one, other});
}

Id Writer::select(Condition condition, Id ifTrue, Id ifFalse) {
    return condition == never || ifTrue == ifFalse
               ? ifFalse
               : add(SpvOpSelect, module.typeOf(ifFalse), {condition, ifTrue, ifFalse});
}

} // namespace steps::spirv
