// The shadows of variables and phis. Their arrays start as zeros. So for a variable that starts unwritten, 0
// means just that, and each shadow is stored as one more.
#include "spirv/pass.hpp"

namespace steps::spirv {
namespace {

Id arrayFor(Pass& pass, Id owner, std::uint32_t scalars, bool isShared = false) {
    Id& array = pass.shadowArrays[owner];
    if (array == 0) {
        array = isShared ? pass.module.addSharedWords(scalars)
                         : pass.writer.variable(pass.module.wordsType(scalars));
    }
    return array;
}

Id cellOf(Pass& pass, Id pointer, std::uint32_t scalar) {
    const Place place = pass.variables.placeOf(pointer);
    const Id array = arrayFor(pass, place.variable, pass.variables.placeOf(place.variable).span,
                              place.storage == SpvStorageClassWorkgroup);
    return pass.writer.chain(array, pass.module.uintType(), {pass.indexOf(pointer, scalar)});
}

Id phiCell(Pass& pass, const Instruction& phi, std::uint32_t scalar) {
    return pass.writer.chain(arrayFor(pass, phi.result, pass.module.scalarsIn(phi.type)),
                             pass.module.uintType(), {pass.module.number(scalar)});
}

Id asStored(Pass& pass, Id variable, Id shadow) {
    if (!pass.variables.startsUnwritten(variable)) {
        return pass.numberOf(shadow);
    }
    return shadow == defined ? pass.module.number(1)
                             : pass.writer.compute(SpvOpIAdd, shadow, pass.module.number(1));
}

std::uint32_t scalarsAt(const Pass& pass, Id pointer) {
    return pass.module.scalarsIn(pass.module.pointeeOf(pointer));
}

} // namespace

Id Pass::indexOf(Id pointer, std::uint32_t scalar) {
    const Address& address = addresses[pointer];
    const Id known = module.number(address.offset + scalar);
    return address.varyingOffset != 0 ? writer.compute(SpvOpIAdd, known, address.varyingOffset) : known;
}

Id loadShadow(Pass& pass, Id pointer, std::uint32_t scalar) {
    const Place place = pass.variables.placeOf(pointer);
    const bool isWritten = pass.variables.isWritten(place, scalar);
    if (!isWritten) {
        pass.plan.shadowed.insert(place.variable);
    }
    if (!pass.plan.shadowed.contains(place.variable)) {
        return defined;
    }
    const Id stored = pass.writer.load(cellOf(pass, pointer, scalar));
    if (!pass.variables.startsUnwritten(place.variable)) {
        return stored;
    }
    const Id shadow = pass.writer.compute(SpvOpISub, stored, pass.module.number(1));
    if (isWritten) {
        return shadow;
    }
    const bool isShared = place.storage == SpvStorageClassWorkgroup;
    const Id site =
        pass.reporter.site(Site::Kind::source, called(place.name, isShared ? "shared memory" : "a variable") +
                                                   ", which nothing has written");
    return pass.writer.select(pass.writer.compareWith(SpvOpIEqual, stored, 0), site, shadow);
}

void storeShadow(Pass& pass, Id pointer, const Shadow& shadow) {
    const Id variable = pass.variables.placeOf(pointer).variable;
    if (mayBeUndefined(shadow)) {
        pass.plan.shadowed.insert(variable);
    }
    for (std::uint32_t scalar = 0; pass.plan.shadowed.contains(variable) && scalar < shadow.size();
         ++scalar) {
        pass.writer.store(cellOf(pass, pointer, scalar), asStored(pass, variable, shadow[scalar]));
    }
}

void taint(Pass& pass, const Place& place, Id shadow) {
    pass.plan.shadowed.insert(place.variable);
    const Id stored = pass.writer.select(pass.writer.compareWith(SpvOpIEqual, shadow, 0), shadow,
                                         asStored(pass, place.variable, shadow));
    for (std::uint32_t scalar = 0; scalar < place.span; ++scalar) {
        const Id cell = cellOf(pass, place.variable, place.offset + scalar);
        pass.writer.store(cell, pass.worse(pass.writer.load(cell), stored));
    }
}

void forgetShadow(Pass& pass, Id variable) {
    pass.plan.shadowed.insert(variable);
    const Id array = arrayFor(pass, variable, scalarsAt(pass, variable));
    pass.writer.store(array, pass.module.declare(SpvOpConstantNull, pass.module.pointeeOf(array), {}));
}

Shadow loadPhi(Pass& pass, const Instruction& phi) {
    Shadow shadow(pass.scalarsIn(phi.type));
    for (std::uint32_t scalar = 0; pass.plan.shadowed.contains(phi.result) && scalar < shadow.size();
         ++scalar) {
        shadow[scalar] = pass.writer.load(phiCell(pass, phi, scalar));
    }
    return shadow;
}

void storePhi(Pass& pass, const Instruction& phi, const Shadow& shadow) {
    if (mayBeUndefined(shadow)) {
        pass.plan.shadowed.insert(phi.result);
    }
    for (std::uint32_t scalar = 0; pass.plan.shadowed.contains(phi.result) && scalar < shadow.size();
         ++scalar) {
        pass.writer.store(phiCell(pass, phi, scalar), pass.numberOf(shadow[scalar]));
    }
}

} // namespace steps::spirv
