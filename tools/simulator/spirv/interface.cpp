// An undefined value is a fault where it reaches a buffer, an image, an attachment or the rasterizer. One
// that only goes on to another shader may yet be discarded there, so it is passed on as unsetWord.
#include "spirv/pass.hpp"

namespace steps::spirv {
namespace {

bool isPayload(SpvStorageClass storage) {
    return storage == SpvStorageClassRayPayloadKHR || storage == SpvStorageClassIncomingRayPayloadKHR ||
           storage == SpvStorageClassHitAttributeKHR || storage == SpvStorageClassCallableDataKHR ||
           storage == SpvStorageClassIncomingCallableDataKHR ||
           storage == SpvStorageClassTaskPayloadWorkgroupEXT;
}

bool isBuffer(const Place& place) {
    return place.variable == 0 || place.storage == SpvStorageClassUniform ||
           place.storage == SpvStorageClassStorageBuffer;
}

std::optional<std::uint32_t> locationOf(const Pass& pass, const Place& place) {
    return isPayload(place.storage)
               ? std::nullopt
               : std::optional{pass.module.decoration(place.variable, SpvDecorationLocation).value_or(0)};
}

std::vector<Leaf> leavesAt(const Pass& pass, Id pointer) {
    const Id type = pass.module.pointeeOf(pointer);
    return pass.scalarsIn(type) > 0 ? pass.module.leavesOf(type) : std::vector<Leaf>{};
}

Id pointerTo(Pass& pass, Id pointer, const Leaf& leaf) {
    Ids indices;
    for (const std::uint32_t index : leaf.path) {
        indices.push_back(pass.module.number(index));
    }
    return pass.writer.chain(pointer, leaf.type, indices);
}

Id unset(Pass& pass, Id type) {
    return pass.module.declare(SpvOpConstant, type, {unsetWord});
}

/// `stored` is what is there now, or 0 to load it. A mesh shader may not load its outputs.
void passOn(Pass& pass, Id pointer, Id stored, const Shadow& shadow) {
    Writer& writer = pass.writer;
    const std::vector<Leaf> leaves = leavesAt(pass, pointer);
    Id any = defined;
    for (std::size_t scalar = 0; scalar < leaves.size(); ++scalar) {
        if (shadow[scalar] != defined && pass.module.widthOf(leaves[scalar].type) == 32) {
            const Id cell = pointerTo(pass, pointer, leaves[scalar]);
            const Id value = stored != 0 ? writer.part(stored, leaves[scalar]) : writer.load(cell);
            writer.store(cell, writer.select(writer.compareWith(SpvOpIEqual, shadow[scalar], 0), value,
                                             unset(pass, leaves[scalar].type)));
            any = pass.worse(any, shadow[scalar]);
        }
    }
    if (any != defined) {
        const Place place = pass.variables.placeOf(pointer);
        const Id site = pass.reporter.site(Site::Kind::passedOn, called(place.name, "an output"),
                                           locationOf(pass, place));
        pass.reporter.post(writer.select(writer.compareWith(SpvOpIEqual, any, 0), any, site), any, any);
    }
}

/// Whether this scalar of a fragment shader's output is written to an attachment, or is needed for blending.
bool counts(const Pass& pass, Id variable, const Leaf& leaf, std::uint32_t scalar) {
    const Module& module = pass.module;
    if (!pass.usage.channels || module.decoration(variable, SpvDecorationIndex).value_or(0) != 0) {
        return pass.variables.isEverWritten(variable, scalar);
    }
    const bool isArray = module.definition(module.pointeeOf(variable)).op == SpvOpTypeArray;
    const std::uint32_t attachment =
        module.decoration(variable, SpvDecorationLocation).value_or(0) + (isArray ? leaf.path[0] : 0);
    const std::uint32_t channel = module.decoration(variable, SpvDecorationComponent).value_or(0) +
                                  (leaf.path.size() > (isArray ? 1U : 0U) ? leaf.path.back() : 0);
    return attachment < pass.usage.channels->size() && channel < 4 &&
           ((*pass.usage.channels)[attachment] >> channel & 1U) != 0;
}

void checkStageOutput(Pass& pass, const Place& place) {
    const bool isFragment = pass.module.executionModel() == SpvExecutionModelFragment;
    const std::vector<Leaf> leaves = leavesAt(pass, place.variable);
    Shadow shadow(leaves.size());
    for (std::uint32_t scalar = 0; scalar < leaves.size(); ++scalar) {
        if (place.isBuiltIn ? pass.variables.isEverWritten(place.variable, scalar)
                            : !isFragment || counts(pass, place.variable, leaves[scalar], scalar)) {
            shadow[scalar] = loadShadow(pass, place.variable, scalar);
        }
    }
    if (place.isBuiltIn || isFragment) {
        pass.reaches(
            pass.worst(shadow),
            called(place.name, isFragment ? "an attachment" : "gl_Position or another built-in output"));
    } else {
        passOn(pass, place.variable, 0, shadow);
    }
}

std::uint32_t channelsOf(std::uint32_t format) {
    const std::set<std::uint32_t> four{
        SpvImageFormatRgba32f, SpvImageFormatRgba16f,  SpvImageFormatRgba8,       SpvImageFormatRgba8Snorm,
        SpvImageFormatRgba16,  SpvImageFormatRgb10A2,  SpvImageFormatRgba16Snorm, SpvImageFormatRgba32i,
        SpvImageFormatRgba16i, SpvImageFormatRgba8i,   SpvImageFormatRgba32ui,    SpvImageFormatRgba16ui,
        SpvImageFormatRgba8ui, SpvImageFormatRgb10a2ui};
    const std::set<std::uint32_t> two{SpvImageFormatRg32f,  SpvImageFormatRg16f,     SpvImageFormatRg16,
                                      SpvImageFormatRg8,    SpvImageFormatRg16Snorm, SpvImageFormatRg8Snorm,
                                      SpvImageFormatRg32i,  SpvImageFormatRg16i,     SpvImageFormatRg8i,
                                      SpvImageFormatRg32ui, SpvImageFormatRg16ui,    SpvImageFormatRg8ui};
    // An image whose format the shader does not name has at least one.
    return four.contains(format)                  ? 4
           : format == SpvImageFormatR11fG11fB10f ? 3
           : two.contains(format)                 ? 2
                                                  : 1;
}

} // namespace

Shadow incomingShadow(Pass& pass, Id pointer, Id value) {
    Writer& writer = pass.writer;
    const Place place = pass.variables.placeOf(pointer);
    const bool isPushed = place.storage == SpvStorageClassPushConstant;
    const bool isVarying =
        place.storage == SpvStorageClassInput && !place.isBuiltIn && pass.usage.suspectInputs;
    Shadow shadow(pass.scalarsIn(pass.module.typeOf(value)));
    if (!isPushed && !isVarying && !isPayload(place.storage)) {
        return shadow;
    }
    const Id site =
        isPushed
            ? pass.reporter.site(Site::Kind::source,
                                 called(place.name, "a push constant") + ", which was never pushed")
            : pass.reporter.site(Site::Kind::input, called(place.name, "an input"), locationOf(pass, place));
    const std::vector<Leaf> leaves = leavesAt(pass, pointer);
    for (std::size_t scalar = 0; scalar < leaves.size(); ++scalar) {
        if (pass.module.widthOf(leaves[scalar].type) == 32) {
            const Id part = writer.part(value, leaves[scalar]);
            // Interpolation keeps a NaN, but perhaps not its bits.
            const Condition isUnset =
                isVarying && pass.module.definition(leaves[scalar].type).op == SpvOpTypeFloat
                    ? writer.isNan(part)
                    : writer.compare(SpvOpIEqual, writer.toUint(part), pass.module.number(unsetWord));
            shadow[scalar] = writer.select(isUnset, site, pass.module.number(0));
        }
    }
    return shadow;
}

void checkOutgoing(Pass& pass, Id pointer, Id stored, const Shadow& shadow) {
    const Place place = pass.variables.placeOf(pointer);
    const bool isOutput = place.storage == SpvStorageClassOutput;
    if (isBuffer(place) || (isOutput && place.isBuiltIn)) {
        pass.reaches(pass.worst(shadow), called(place.name, isOutput ? "a built-in output" : "a buffer"));
    } else if (isPayload(place.storage) ||
               (isOutput && pass.module.executionModel() != SpvExecutionModelFragment)) {
        passOn(pass, pointer, stored, shadow);
    }
}

void checkImageWrite(Pass& pass, const Instruction& write) {
    const Words& operands = write.operands;
    const Words& type = pass.module.definition(pass.module.typeOf(operands[0])).operands;
    const std::uint32_t channels = channelsOf(type[6]);
    // Some compilers give every coordinate four components.
    const std::uint32_t axes = (type[1] == SpvDim1D || type[1] == SpvDimBuffer ? 1U
                                : type[1] == SpvDim2D                          ? 2U
                                                                               : 3U) +
                               (type[3] != 0 && type[1] != SpvDimCube ? 1U : 0U);
    Id any = pass.worse(pass.context, pass.shadowOf(operands[0], 0));
    for (std::uint32_t scalar = 0; scalar < 4; ++scalar) {
        any = pass.worse(any, scalar < axes ? pass.shadowOf(operands[1], scalar) : defined);
        any = pass.worse(any, scalar < channels ? pass.shadowOf(operands[2], scalar) : defined);
    }
    pass.reaches(any, "a storage image");
}

void checkStageOutputs(Pass& pass) {
    for (const Id variable : Ids{pass.module.entryPoint().uses}) {
        const Place place = pass.variables.placeOf(variable);
        if (place.storage == SpvStorageClassOutput && pass.variables.follows(variable)) {
            checkStageOutput(pass, place);
            if (pass.module.executionModel() == SpvExecutionModelGeometry) {
                forgetShadow(pass, variable);
            }
        }
    }
}

void unsetPayloads(Pass& pass) {
    for (const Id variable : Ids{pass.module.entryPoint().uses}) {
        const SpvStorageClass storage = pass.variables.placeOf(variable).storage;
        const bool isOfTasks = storage == SpvStorageClassTaskPayloadWorkgroupEXT &&
                               pass.module.executionModel() == SpvExecutionModelTaskEXT;
        if (storage != SpvStorageClassRayPayloadKHR && storage != SpvStorageClassCallableDataKHR &&
            !isOfTasks) {
            continue;
        }
        for (const Leaf& leaf : leavesAt(pass, variable)) {
            if (pass.module.widthOf(leaf.type) == 32) {
                pass.writer.store(pointerTo(pass, variable, leaf), unset(pass, leaf.type));
            }
        }
        // The whole workgroup shares that one, and the mesh shader looks for the marks.
        if (isOfTasks) {
            pass.writer.barrier();
            pass.reporter.isNeeded = true;
        }
    }
}

bool isVisibleOutside(const Pass& pass, const Instruction& instruction) {
    switch (instruction.op) {
    case SpvOpImageWrite:
    case SpvOpEmitVertex:
    case SpvOpEmitStreamVertex:
        return true;
    default:
        return discards(instruction.op) ||
               ((instruction.op == SpvOpStore ||
                 (isAtomic(instruction.op) && instruction.op != SpvOpAtomicLoad)) &&
                isBuffer(pass.variables.placeOf(instruction.operands[0])));
    }
}

bool discards(SpvOp op) {
    return op == SpvOpKill || op == SpvOpTerminateInvocation || op == SpvOpDemoteToHelperInvocation ||
           op == SpvOpIgnoreIntersectionKHR || op == SpvOpTerminateRayKHR;
}

} // namespace steps::spirv
