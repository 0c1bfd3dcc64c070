#include "spirv/writer.hpp"

#include <set>

namespace steps::spirv {
namespace {

bool loadsAnAddress(const Module& module, const Instruction& instruction) {
    const Instruction& type = module.definition(instruction.type);
    return instruction.op == SpvOpLoad && type.op == SpvOpTypePointer &&
           type.operands[0] == SpvStorageClassPhysicalStorageBuffer;
}

void loadOrReplace(Writer& writer, const Instruction& load, std::uint64_t replacement) {
    Module& module = writer.module;
    const Id pair = module.vectorType(module.uintType(), 2);
    const Id loaded = writer.add(SpvOpBitcast, pair, {writer.addRenamed(load)});
    const Id low = writer.component(loaded, 0);
    const Id high = writer.component(loaded, 1);
    const Condition isNull = writer.compareWith(SpvOpIEqual, writer.compute(SpvOpBitwiseOr, low, high), 0);
    const Words halves{
        writer.select(isNull, module.number(static_cast<std::uint32_t>(replacement)), low),
        writer.select(isNull, module.number(static_cast<std::uint32_t>(replacement >> 32U)), high)};
    const Id address = writer.add(SpvOpCompositeConstruct, pair, halves);
    writer.code.push_back(
        {.op = SpvOpBitcast, .type = load.type, .result = load.result, .operands = {address}});
}

} // namespace

Words withoutNullPointers(std::span<const std::uint32_t> code, std::uint64_t zeros) {
    constexpr std::size_t headerWords = 5;
    if (code.size() < headerWords || code[0] != SpvMagicNumber) {
        throw Refusal{"it is not SPIR-V"};
    }
    Module module{code};
    std::set<Id> added;
    for (const Instruction& name : module.preamble) {
        if (name.op == SpvOpName && textOf(std::span{name.operands}.subspan(1)).starts_with("inst_")) {
            added.insert(name.operands[0]);
        }
    }
    Writer writer{module};
    bool isAdded = false;
    for (const Instruction& instruction : module.code) {
        isAdded = instruction.op == SpvOpFunction ? added.contains(instruction.result) : isAdded;
        if (isAdded && loadsAnAddress(module, instruction)) {
            loadOrReplace(writer, instruction, zeros);
        } else {
            writer.code.push_back(instruction);
        }
    }
    if (writer.code.size() == module.code.size()) {
        return {};
    }
    module.code = std::move(writer.code);
    return module.words();
}

} // namespace steps::spirv
