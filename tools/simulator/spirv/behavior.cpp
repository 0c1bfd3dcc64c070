// Undefined behavior that one invocation can see by itself: indices, divisions and descriptors.
#include "spirv/pass.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace steps::spirv {
namespace {

bool isMarked(const Pass& pass, Id id) {
    return pass.module.decoration(id, SpvDecorationNonUniform).has_value();
}

/// Some compilers decorate only the sampled image that is made from a descriptor.
bool leadsToMark(const Pass& pass, Id loaded) {
    return isMarked(pass, loaded) || std::ranges::any_of(pass.module.code, [&](const Instruction& user) {
               return (user.op == SpvOpSampledImage || user.op == SpvOpCopyObject || user.op == SpvOpImage) &&
                      std::ranges::count(user.uses, loaded) > 0 && leadsToMark(pass, user.result);
           });
}

bool holdsDescriptors(SpvStorageClass storage) {
    return storage == SpvStorageClassUniformConstant || storage == SpvStorageClassUniform ||
           storage == SpvStorageClassStorageBuffer;
}

/// Gives an index that is safe to use, where the array's length is part of its type.
Id addBound(Pass& pass, Address& address, Id type, Id index, const std::string& name) {
    Module& module = pass.module;
    const Id length = module.partsIn(type) > 0 ? module.number(module.partsIn(type)) : address.length;
    if (length == 0) {
        return index;
    }
    const Id number = pass.writer.toUint(index);
    const Condition isOutside = pass.writer.compare(SpvOpUGreaterThanEqual, number, length);
    address.bounds.push_back({isOutside, number, length, called(name, "an array")});
    if (module.partsIn(type) == 0 || isOutside == never) {
        return index;
    }
    const Id safe = pass.writer.select(isOutside, module.number(0), number);
    if (isMarked(pass, index)) {
        module.decorate(safe, SpvDecorationNonUniform);
    }
    return safe;
}

/// `indices` lead from `base` to a block, whose last member is the array.
Id runtimeLength(Pass& pass, const Address& address, Id base, const Ids& indices, Id block) {
    const Id pointer = pass.writer.chain(base, block, indices);
    if (address.isNonUniform && pointer != base) {
        pass.module.decorate(pointer, SpvDecorationNonUniform);
    }
    return pass.writer.add(SpvOpArrayLength, pass.module.uintType(),
                           {pointer, pass.module.partsIn(block) - 1});
}

void checkUniformity(Pass& pass, Id index, const std::string& name) {
    Module& module = pass.module;
    const std::uint32_t model = module.executionModel();
    const std::string array = called(name, "an array of descriptors");
    if (pass.usage.votes) {
        module.require(SpvCapabilityGroupNonUniformVote);
        const Id agree = pass.writer.add(SpvOpGroupNonUniformAllEqual, module.boolType(),
                                         {module.number(SpvScopeSubgroup), index});
        pass.reporter.fault(pass.writer.add(SpvOpLogicalNot, module.boolType(), {agree}),
                            Site::Kind::nonuniform, array);
    }
    // A software driver never puts two triangles into one subgroup, as a GPU does. So the layer compares the
    // number of indices with the number of draws. A shader with subgroup operations may have seen to it
    // itself.
    const bool hasWorkgroups = model == SpvExecutionModelGLCompute || model == SpvExecutionModelMeshEXT ||
                               model == SpvExecutionModelTaskEXT;
    if (pass.usage.countsDraws && !hasWorkgroups && !module.usesSubgroups() && !pass.repeats()) {
        pass.reporter.collect(array, index);
    }
}

void checkAccess(Pass& pass, const Instruction& access) {
    const Id pointer = access.operands[0];
    const Address address = pass.addresses[pointer];
    for (const Address::Bound& bound : address.bounds) {
        pass.reporter.fault(bound.isOutside, Site::Kind::index, bound.array, bound.index, bound.length);
    }
    if (address.descriptor != 0 && !address.isNonUniform && !leadsToMark(pass, access.result)) {
        checkUniformity(pass, address.descriptor,
                        pass.variables.placeOf(pass.variables.placeOf(pointer).variable).name);
    }
}

void checkDivision(Pass& pass, const Instruction& division) {
    Writer& writer = pass.writer;
    const bool hasSign = division.op != SpvOpUDiv && division.op != SpvOpUMod;
    const std::uint32_t width = pass.module.widthOf(division.type);
    for (std::uint32_t component = 0; width > 0 && component < pass.scalarsIn(division.type); ++component) {
        const Id divisor = writer.component(division.operands[1], component);
        pass.reporter.fault(writer.compareWith(SpvOpIEqual, divisor, 0), Site::Kind::division,
                            "divides an integer by zero");
        if (const Condition negates = hasSign ? writer.compareWith(SpvOpIEqual, divisor, -1) : never) {
            const Condition isLeast =
                writer.compareWith(SpvOpIEqual, writer.component(division.operands[0], component),
                                   -std::ldexp(1, static_cast<int>(width) - 1));
            pass.reporter.fault(writer.both(negates, isLeast), Site::Kind::division,
                                "divides the most negative integer by -1, which overflows");
        }
    }
}

void checkIndex(Pass& pass, Id index, Id length, const std::string& what) {
    const Id number = pass.writer.toUint(index);
    pass.reporter.fault(pass.writer.compare(SpvOpUGreaterThanEqual, number, length), Site::Kind::index, what,
                        number, length);
}

/// Sampling has an address mode for what lies outside an image. A read of one texel has none.
void checkTexel(Pass& pass, const Instruction& read) {
    Module& module = pass.module;
    Writer& writer = pass.writer;
    const Words& operands = read.operands;
    const Words type = module.definition(module.typeOf(operands[0])).operands;
    const std::map<std::uint32_t, std::uint32_t> sides{
        {SpvDim1D, 1}, {SpvDim2D, 2}, {SpvDim3D, 3}, {SpvDimCube, 2}, {SpvDimBuffer, 1}};
    const std::uint32_t mask = operands.size() > 2 ? operands[2] : 0;
    const bool isBuffer = type[1] == SpvDimBuffer;
    if ((isBuffer ? pass.usage.robustBuffers : pass.usage.robustImages) || !sides.contains(type[1]) ||
        (mask & (SpvImageOperandsConstOffsetMask | SpvImageOperandsOffsetMask)) != 0) {
        return;
    }
    module.require(SpvCapabilityImageQuery);
    const bool isLayered = type[3] != 0;
    const Id sizeType = module.vectorType(module.uintType(), sides.at(type[1]) + (isLayered ? 1 : 0));
    Id size = 0;
    Id halvings = 0;
    if (read.op == SpvOpImageFetch && !isBuffer && type[4] == 0) {
        const Id level = (mask & SpvImageOperandsLodMask) != 0 ? operands[3] : module.number(0);
        if (module.numberOf(level) != 0) {
            checkIndex(pass, level, writer.add(SpvOpImageQueryLevels, module.uintType(), {operands[0]}),
                       "the mip levels of an image");
            halvings = writer.toUint(level);
        }
        // Older lavapipe gives all invocations the size of the first one's level, so we ask for level 0.
        size = writer.add(SpvOpImageQuerySizeLod, sizeType, {operands[0], module.number(0)});
    } else {
        size = writer.add(SpvOpImageQuerySize, sizeType, {operands[0]});
    }
    const std::array names{"the columns of an image", "the rows of an image", "the slices of an image"};
    const std::uint32_t axes = sides.at(type[1]) + (isLayered && type[1] != SpvDimCube ? 1 : 0);
    for (std::uint32_t axis = 0; axis < axes; ++axis) {
        const char* what = axis == sides.at(type[1]) ? "the layers of an image" : names.at(axis);
        const Id coordinate = writer.component(operands[1], axis);
        Id length = writer.component(size, axis);
        if (halvings != 0 && axis < sides.at(type[1])) {
            length =
                writer.call(GLSLstd450UMax, module.uintType(),
                            {writer.compute(SpvOpShiftRightLogical, length, halvings), module.number(1)});
        }
        checkIndex(pass, coordinate, length, isBuffer ? "a texel buffer" : what);
    }
}

} // namespace

Instruction boundedChain(Pass& pass, Instruction chain) {
    Module& module = pass.module;
    const Id base = chain.operands[0];
    const Place from = pass.variables.placeOf(base);
    Address address = pass.addresses[base];
    address.isNonUniform = address.isNonUniform || isMarked(pass, chain.result) ||
                           std::ranges::any_of(chain.operands, [&](Id id) { return isMarked(pass, id); });
    Ids indices;
    Id type = module.pointeeOf(base);
    for (Id& index : std::span{chain.operands}.subspan(1)) {
        const Step step = module.step(type, module.numberOf(index));
        address.shadow = pass.worse(address.shadow, pass.shadowOf(index, 0));
        address.offset += step.offset;
        if (base == from.variable && indices.empty() && from.storage == SpvStorageClassOutput) {
            address.element = index;
        }
        if (step.stride != 0) {
            if (base == from.variable && indices.empty() && holdsDescriptors(from.storage) &&
                !module.numberOf(index)) {
                address.descriptor = pass.writer.toUint(index);
            }
            index = addBound(pass, address, type, index, pass.variables.nameOf(chain, indices.size()));
            if (pass.variables.follows(from.variable)) {
                const Id offset =
                    pass.writer.compute(SpvOpIMul, pass.writer.toUint(index), module.number(step.stride));
                address.varyingOffset = address.varyingOffset != 0
                                            ? pass.writer.compute(SpvOpIAdd, address.varyingOffset, offset)
                                            : offset;
            }
        }
        const bool hasLength = module.definition(step.type).op == SpvOpTypeRuntimeArray &&
                               holdsDescriptors(from.storage) && !pass.usage.robustBuffers;
        address.length = hasLength ? runtimeLength(pass, address, base, indices, type) : 0;
        indices.push_back(index);
        type = step.type;
    }
    pass.addresses[chain.result] = address;
    return chain;
}

void checkOperands(Pass& pass, const Instruction& instruction) {
    const SpvOp op = instruction.op;
    if (op == SpvOpLoad || op == SpvOpStore || op == SpvOpImageTexelPointer || isAtomic(op)) {
        checkAccess(pass, instruction);
    } else if (op == SpvOpUDiv || op == SpvOpSDiv || op == SpvOpUMod || op == SpvOpSRem || op == SpvOpSMod) {
        checkDivision(pass, instruction);
    } else if (op == SpvOpVectorExtractDynamic || op == SpvOpVectorInsertDynamic) {
        const std::uint32_t size = pass.module.partsIn(pass.module.typeOf(instruction.operands[0]));
        checkIndex(pass, instruction.operands.back(), pass.module.number(size), "a vector");
    } else if (op == SpvOpImageFetch || op == SpvOpImageRead) {
        checkTexel(pass, instruction);
    }
}

} // namespace steps::spirv
