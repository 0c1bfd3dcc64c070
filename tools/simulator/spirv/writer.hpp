// Writes the instructions of a function. What is known before the shader runs is worked out here, and costs
// no instruction.
#pragma once

#include "spirv/module.hpp"

#include <spirv/unified1/GLSL.std.450.h>

namespace steps::spirv {

/// The id of a boolean, or this one for what cannot happen.
using Condition = Id;
constexpr Condition never = 0;

class Writer {
public:
    explicit Writer(Module& target) : module{target} {}

    Module& module;
    std::vector<Instruction> code;
    /// They go at the start of the function.
    std::vector<Instruction> variables;

    /// With a type of 0, the instruction has no result.
    Id add(SpvOp op, Id type, Words operands);
    Id call(GLSLstd450 function, Id type, Words operands);
    /// Adds `instruction` under a new id, so that a change to its result can take the old one.
    Id addRenamed(Instruction instruction);

    /// It starts as zero.
    Id variable(Id type);
    Id load(Id pointer) { return add(SpvOpLoad, module.pointeeOf(pointer), {pointer}); }
    void store(Id pointer, Id value) { add(SpvOpStore, 0, {pointer, value}); }
    /// Of the workgroup, and for the memory that it shares.
    void barrier();
    /// A pointer to a part of what `pointer` points to.
    Id chain(Id pointer, Id type, const Ids& indices);

    /// A scalar stands for each of its components.
    Id component(Id value, std::uint32_t index);
    Id part(Id value, const Leaf& leaf);
    /// From an integer of any width. Of a float with 32 bits, it gives the bits.
    Id toUint(Id value);
    /// For unsigned integers of 32 bits.
    Id compute(SpvOp op, Id left, Id right) { return add(op, module.uintType(), {left, right}); }

    Condition compare(SpvOp op, Id left, Id right);
    Condition compareWith(SpvOp op, Id value, double number);
    Condition isNan(Id value);
    Condition either(Condition one, Condition other);
    Condition both(Condition one, Condition other);
    Id select(Condition condition, Id ifTrue, Id ifFalse);

private:
    Id glsl_ = 0;
};

} // namespace steps::spirv
