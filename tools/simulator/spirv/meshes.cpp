#include "spirv/meshes.hpp"

#include <algorithm>
#include <array>

namespace steps::spirv {
namespace {

bool holdsIndices(const Module& module, Id variable) {
    const std::optional<std::uint32_t> meaning = module.decoration(variable, SpvDecorationBuiltIn);
    return meaning == SpvBuiltInPrimitivePointIndicesEXT || meaning == SpvBuiltInPrimitiveLineIndicesEXT ||
           meaning == SpvBuiltInPrimitiveTriangleIndicesEXT;
}

bool isPerPrimitive(const Module& module, Id variable) {
    const Id element = module.step(module.pointeeOf(variable), 0).type;
    return holdsIndices(module, variable) || module.decoration(variable, SpvDecorationPerPrimitiveEXT) ||
           module.decoration(element, SpvDecorationPerPrimitiveEXT, 0);
}

std::uint32_t declaredMost(const Module& module, SpvExecutionMode which) {
    const Instruction* mode = module.mode(which);
    return mode != nullptr ? mode->operands[2] : UINT32_MAX;
}

} // namespace

Condition MeshCounts::isFirstInvocation() {
    const Id index = pass_.module.builtIn(SpvBuiltInLocalInvocationIndex, pass_.module.uintType());
    return pass_.writer.compareWith(SpvOpIEqual, pass_.writer.load(index), 0);
}

Id MeshCounts::cellOf(Counted counted) {
    counts_ = counts_ != 0 ? counts_ : pass_.module.addSharedWords(2);
    return pass_.writer.chain(counts_, pass_.module.uintType(), {pass_.module.number(counted)});
}

Id MeshCounts::hasCounted() {
    return hasCounted_ = hasCounted_ != 0 ? hasCounted_ : pass_.writer.variable(pass_.module.uintType());
}

Id MeshCounts::bounded(Id count, std::uint32_t most, const char* what) {
    Writer& writer = pass_.writer;
    const Id none = pass_.module.number(0);
    const Id shadow = pass_.shadowOf(count, 0);
    pass_.reaches(shadow == defined ? defined : writer.select(isFirstInvocation(), shadow, none),
                  std::string{"the number of "} + what);
    const Id number = writer.toUint(count);
    const Id limit = pass_.module.number(most);
    const Condition isOver = writer.compare(SpvOpUGreaterThan, number, limit);
    pass_.reporter.fault(writer.both(isOver, isFirstInvocation()), Site::Kind::count, what, number, limit);
    return writer.select(isOver, none, number);
}

void MeshCounts::setOutputs(Words& counts) {
    Module& module = pass_.module;
    Writer& writer = pass_.writer;
    const Id one = module.number(1);
    for (const Counted counted : {vertices, primitives}) {
        // The count as it was given, so that one mistake is not also reported as many indices.
        const Id stored = writer.compute(SpvOpIAdd, writer.toUint(counts[counted]), one);
        writer.add(SpvOpAtomicUMax, module.uintType(),
                   {cellOf(counted), module.number(SpvScopeWorkgroup), module.number(0),
                    writer.select(isFirstInvocation(), stored, module.number(0))});
    }
    writer.store(hasCounted(), one);
    counts[vertices] = bounded(counts[vertices], declaredMost(module, SpvExecutionModeOutputVertices),
                               "vertices in SetMeshOutputsEXT");
    counts[primitives] =
        bounded(counts[primitives], declaredMost(module, SpvExecutionModeOutputPrimitivesEXT),
                "primitives in SetMeshOutputsEXT");
}

void MeshCounts::emitTasks(Words& counts) {
    Module& module = pass_.module;
    Writer& writer = pass_.writer;
    const std::array names{"workgroups along x in EmitMeshTasksEXT", "workgroups along y in EmitMeshTasksEXT",
                           "workgroups along z in EmitMeshTasksEXT"};
    // As a float, the product cannot wrap around.
    const Id real = module.declare(SpvOpTypeFloat, 0, {32});
    Id product = module.number(real, 1);
    for (std::size_t axis = 0; axis < names.size(); ++axis) {
        counts[axis] = bounded(counts[axis], pass_.usage.mostMeshGroups.at(axis), names.at(axis));
        product = writer.add(SpvOpFMul, real, {product, writer.add(SpvOpConvertUToF, real, {counts[axis]})});
    }
    product = writer.call(GLSLstd450FMin, real, {product, module.number(real, 0xFFFF'FF00)});
    const Id total = bounded(writer.add(SpvOpConvertFToU, module.uintType(), {product}),
                             pass_.usage.mostMeshGroups.back(), "workgroups in EmitMeshTasksEXT");
    counts[0] = writer.select(writer.compareWith(SpvOpIEqual, total, 0), total, counts[0]);
}

void MeshCounts::checkBelow(Id index, Counted counted, std::string what) {
    Module& module = pass_.module;
    Writer& writer = pass_.writer;
    const Id stored = writer.add(SpvOpAtomicLoad, module.uintType(),
                                 {cellOf(counted), module.number(SpvScopeWorkgroup), module.number(0)});
    // Where the first invocation has not got there yet, this wraps around to the greatest number.
    const Id count = writer.compute(SpvOpISub, stored, module.number(1));
    const Id number = writer.toUint(index);
    pass_.reporter.fault(writer.compare(SpvOpUGreaterThanEqual, number, count), Site::Kind::index,
                         std::move(what), number, count);
}

void MeshCounts::checkWrite(const Instruction& store) {
    Module& module = pass_.module;
    Writer& writer = pass_.writer;
    const Place place = pass_.variables.placeOf(store.operands[0]);
    const Id element = pass_.addresses[store.operands[0]].element;
    if (place.storage != SpvStorageClassOutput) {
        return;
    }
    const std::string name = called(place.name, "an output");
    pass_.reporter.fault(writer.compareWith(SpvOpIEqual, writer.load(hasCounted()), 0),
                         Site::Kind::earlyOutput, name);
    if (element != 0) {
        checkBelow(element, isPerPrimitive(module, place.variable) ? primitives : vertices,
                   name + " as SetMeshOutputsEXT has sized it");
    }
    if (const Id value = store.operands[1]; holdsIndices(module, place.variable)) {
        const Id type = module.typeOf(value);
        for (const Leaf& leaf : pass_.scalarsIn(type) > 0 ? module.leavesOf(type) : std::vector<Leaf>{}) {
            checkBelow(writer.part(value, leaf), vertices, "the vertices that SetMeshOutputsEXT has counted");
        }
    }
}

Instruction MeshCounts::check(Instruction instruction) {
    if (instruction.op == SpvOpSetMeshOutputsEXT) {
        setOutputs(instruction.operands);
    } else if (instruction.op == SpvOpEmitMeshTasksEXT) {
        emitTasks(instruction.operands);
    } else if (instruction.op == SpvOpStore && pass_.module.executionModel() == SpvExecutionModelMeshEXT) {
        checkWrite(instruction);
    }
    return instruction;
}

void clearSharedWords(Writer& writer) {
    Module& module = writer.module;
    const std::uint32_t model = module.executionModel();
    if (module.sharedWords.empty() ||
        (model != SpvExecutionModelTaskEXT && model != SpvExecutionModelMeshEXT)) {
        return;
    }
    const std::vector<Instruction> rest{writer.code.begin() + 1, writer.code.end()};
    writer.code.resize(1);
    const Id number = module.uintType();
    const Id loop = module.newId();
    const Id done = module.newId();

    writer.code.push_back({.op = SpvOpLabel, .result = module.newId()});
    const Id size = workgroupSize(module, module.vectorType(number, 3));
    const Id stride = writer.compute(
        SpvOpIMul, writer.compute(SpvOpIMul, writer.component(size, 0), writer.component(size, 1)),
        writer.component(size, 2));
    const Id counter = writer.variable(number);
    writer.store(counter, writer.toUint(writer.load(module.builtIn(SpvBuiltInLocalInvocationIndex, number))));
    writer.add(SpvOpBranch, 0, {loop});

    writer.code.push_back({.op = SpvOpLabel, .result = loop});
    const Id index = writer.load(counter);
    std::uint32_t longest = 0;
    for (const Id array : module.sharedWords) {
        const std::uint32_t length = module.partsIn(module.pointeeOf(array));
        const Id within = writer.call(GLSLstd450UMin, number, {index, module.number(length - 1)});
        writer.store(writer.chain(array, number, {within}), module.number(0));
        longest = std::max(longest, length);
    }
    const Id next = writer.compute(SpvOpIAdd, index, stride);
    writer.store(counter, next);
    const Condition goesOn = writer.compare(SpvOpULessThan, next, module.number(longest));
    writer.add(SpvOpLoopMerge, 0, {done, loop, SpvLoopControlMaskNone});
    writer.add(SpvOpBranchConditional, 0, {goesOn, loop, done});

    writer.code.push_back({.op = SpvOpLabel, .result = done});
    writer.barrier();
    writer.add(SpvOpBranch, 0, {rest.front().result});
    writer.code.insert(writer.code.end(), rest.begin(), rest.end());
}

} // namespace steps::spirv
