#include "spirv/races.hpp"

#include <algorithm>

namespace steps::spirv {
namespace {

/// A stamp's low bits are the invocation, counted from 1. With all of them set, it stands for several.
constexpr std::uint32_t several = 0xFFF;
constexpr std::uint32_t oneBarrier = several + 1;

bool isBarrierOf(const Module& module, const Instruction& instruction, SpvScope scope) {
    return instruction.op == SpvOpControlBarrier && module.numberOf(instruction.operands[0]) == +scope;
}

bool accessesShared(const Pass& pass, const Instruction& instruction) {
    if (instruction.op != SpvOpLoad && instruction.op != SpvOpStore && !isAtomic(instruction.op)) {
        return false;
    }
    const Place place = pass.variables.placeOf(instruction.operands[0]);
    return place.storage == SpvStorageClassWorkgroup && pass.variables.follows(place.variable);
}

} // namespace

Races::Races(Pass& pass) : pass_{pass} {
    Module& module = pass.module;
    bool hasShared = false;
    // Barriers within a subgroup are not followed, so with those a whole subgroup counts as one invocation.
    bool bySubgroup = false;
    for (const Instruction& instruction : module.code) {
        bySubgroup = bySubgroup || isBarrierOf(module, instruction, SpvScopeSubgroup);
        if (accessesShared(pass, instruction)) {
            hasShared = true;
            if (isAtomic(instruction.op)) {
                usedAtomically_.insert(pass.variables.placeOf(instruction.operands[0]).variable);
            }
        }
    }
    if (!hasShared) {
        return;
    }
    if (bySubgroup) {
        module.require(SpvCapabilityGroupNonUniform);
    }
    Writer& writer = pass.writer;
    const Id index = writer.toUint(writer.load(module.builtIn(
        bySubgroup ? SpvBuiltInSubgroupId : SpvBuiltInLocalInvocationIndex, module.uintType())));
    own_ = writer.variable(module.uintType());
    writer.store(own_, writer.compute(SpvOpIAdd, index, module.number(oneBarrier + 1)));
}

void Races::check(const Instruction& instruction) {
    Writer& writer = pass_.writer;
    if (own_ != 0 && isBarrierOf(pass_.module, instruction, SpvScopeWorkgroup)) {
        const Id before = writer.load(own_);
        writer.store(own_, writer.compute(SpvOpIAdd, before, pass_.module.number(oneBarrier)));
    } else if (accessesShared(pass_, instruction)) {
        const std::uint32_t scalars = pass_.scalarsIn(pass_.module.pointeeOf(instruction.operands[0]));
        for (std::uint32_t scalar = 0; scalar < scalars; ++scalar) {
            checkScalar(instruction, scalar);
        }
    }
}

void Races::checkScalar(const Instruction& instruction, std::uint32_t scalar) {
    Writer& writer = pass_.writer;
    const Id pointer = instruction.operands[0];
    const Place place = pass_.variables.placeOf(pointer);
    const bool reads = instruction.op == SpvOpLoad || instruction.op == SpvOpAtomicLoad;
    const Access access = isAtomic(instruction.op) ? Access::atomic : reads ? Access::read : Access::write;
    const Id own = writer.load(own_);

    Condition races = never;
    if (instruction.op != SpvOpAtomicLoad) {
        const Id cell = cellOf(access, pointer, scalar);
        const Condition isShared = conflict(own, stamp(cell, own));
        if (access == Access::write) {
            races = isShared;
        } else {
            stamp(cell,
                  writer.select(isShared, writer.compute(SpvOpBitwiseOr, own, pass_.module.number(several)),
                                own));
        }
    }
    for (const Access other : {Access::read, Access::write, Access::atomic}) {
        if (other != access && !(reads && other == Access::read) &&
            (other != Access::atomic || usedAtomically_.contains(place.variable))) {
            races = writer.either(races, conflict(own, writer.load(cellOf(other, pointer, scalar))));
        }
    }
    const std::string name = called(place.name, "shared memory");
    pass_.reporter.fault(races, Site::Kind::race,
                         reads ? "reads " + name + " where another invocation writes"
                               : "writes " + name + " where another invocation reads or writes");
}

Id Races::cellOf(Access access, Id pointer, std::uint32_t scalar) {
    const Id variable = pass_.variables.placeOf(pointer).variable;
    Id& array = stamps_[{variable, access}];
    array = array != 0 ? array : pass_.module.addSharedWords(pass_.variables.placeOf(variable).span);
    return pass_.writer.chain(array, pass_.module.uintType(), {pass_.indexOf(pointer, scalar)});
}

Id Races::stamp(Id cell, Id value) {
    Module& module = pass_.module;
    return pass_.writer.add(SpvOpAtomicUMax, module.uintType(),
                            {cell, module.number(SpvScopeWorkgroup), module.number(0), value});
}

Condition Races::conflict(Id one, Id other) {
    Writer& writer = pass_.writer;
    const Id difference = writer.compute(SpvOpBitwiseXor, one, other);
    return writer.compareWith(SpvOpULessThan, writer.compute(SpvOpISub, difference, pass_.module.number(1)),
                              several);
}

} // namespace steps::spirv
