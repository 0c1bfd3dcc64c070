#include "spirv/module.hpp"

#include <spirv-tools/libspirv.hpp>

#include <algorithm>
#include <bit>

namespace steps::spirv {
namespace {

constexpr std::uint32_t noMember = ~0U;

Instruction instructionOf(const spv_parsed_instruction_t& parsed) {
    const int first = 1 + (parsed.type_id != 0 ? 1 : 0) + (parsed.result_id != 0 ? 1 : 0);
    Instruction instruction{.op = static_cast<SpvOp>(parsed.opcode),
                            .type = parsed.type_id,
                            .result = parsed.result_id,
                            .operands = {parsed.words + first, parsed.words + parsed.num_words}};
    for (const spv_parsed_operand_t& operand : std::span{parsed.operands, parsed.num_operands}) {
        if (operand.type == SPV_OPERAND_TYPE_ID) {
            instruction.uses.push_back(parsed.words[operand.offset]);
        }
    }
    return instruction;
}

bool isAmong(SpvOp op, std::initializer_list<SpvOp> ops) {
    return std::ranges::count(ops, op) > 0;
}

Words keyOf(SpvOp op, Id type, Words operands) {
    operands.insert(operands.end(), {type, static_cast<std::uint32_t>(op)});
    return operands;
}

} // namespace

Words wordsOf(std::string_view text) {
    Words words(text.size() / 4 + 1);
    text.copy(reinterpret_cast<char*>(words.data()), text.size());
    return words;
}

std::string textOf(std::span<const std::uint32_t> words) {
    const std::string_view bytes{reinterpret_cast<const char*>(words.data()), words.size_bytes()};
    return std::string{bytes.substr(0, bytes.find('\0'))};
}

Module::Module(std::span<const std::uint32_t> words) : version{words[1]}, bound_{words[3]} {
    const spvtools::Context context{SPV_ENV_UNIVERSAL_1_6};
    const auto add = [](void* module, const spv_parsed_instruction_t* parsed) {
        static_cast<Module*>(module)->take(instructionOf(*parsed));
        return SPV_SUCCESS;
    };
    if (spvBinaryParse(context.CContext(), this, words.data(), words.size(), nullptr, add, nullptr) !=
        SPV_SUCCESS) {
        throw Refusal{"SPIRV-Tools cannot read it"};
    }
}

void Module::take(Instruction instruction) {
    const SpvOp op = instruction.op;
    const Words& operands = instruction.operands;
    if (instruction.type != 0) {
        types_[instruction.result] = instruction.type;
    }
    if (op == SpvOpFunction || !code.empty()) {
        code.push_back(std::move(instruction));
    } else if (isAmong(op, {SpvOpDecorate, SpvOpMemberDecorate, SpvOpDecorateId, SpvOpDecorateString,
                            SpvOpMemberDecorateString, SpvOpDecorationGroup, SpvOpGroupDecorate,
                            SpvOpGroupMemberDecorate})) {
        if (op == SpvOpDecorate) {
            decorations_[{operands[0], noMember, operands[1]}] = operands.size() > 2 ? operands[2] : 0;
        } else if (op == SpvOpMemberDecorate) {
            decorations_[{operands[0], operands[1], operands[2]}] = operands.size() > 3 ? operands[3] : 0;
        }
        annotations.push_back(std::move(instruction));
    } else {
        define(instruction);
        const bool comesFirst = isAmong(
            op, {SpvOpCapability, SpvOpExtension, SpvOpExtInstImport, SpvOpMemoryModel, SpvOpEntryPoint,
                 SpvOpExecutionMode, SpvOpExecutionModeId, SpvOpString, SpvOpSource, SpvOpSourceExtension,
                 SpvOpSourceContinued, SpvOpName, SpvOpMemberName, SpvOpModuleProcessed});
        (comesFirst ? preamble : globals).push_back(std::move(instruction));
    }
}

void Module::define(const Instruction& global) {
    if (global.result == 0) {
        return;
    }
    definitions_[global.result] = global;
    declared_.emplace(keyOf(global.op, global.type, global.operands), global.result);

    constexpr std::uint64_t veryMany = 1 << 20;
    std::uint64_t scalars = 1;
    if (global.op == SpvOpTypeStruct) {
        scalars = 0;
        for (const Id member : global.operands) {
            scalars += scalarsIn(member) > 0 ? scalarsIn(member) : veryMany;
        }
    } else if (isAmong(global.op,
                       {SpvOpTypeVector, SpvOpTypeMatrix, SpvOpTypeArray, SpvOpTypeRuntimeArray})) {
        scalars = std::uint64_t{partsIn(global.result)} * scalarsIn(global.operands[0]);
    }
    scalars_[global.result] = scalars < veryMany ? static_cast<std::uint32_t>(scalars) : 0;
}

Words Module::words() const {
    Words all{SpvMagicNumber, version, 0, bound_, 0};
    for (const std::vector<Instruction>* section : {&preamble, &annotations, &globals, &code}) {
        for (const Instruction& instruction : *section) {
            const std::size_t start = all.size();
            all.push_back(instruction.op);
            for (const Id id : {instruction.type, instruction.result}) {
                if (id != 0) {
                    all.push_back(id);
                }
            }
            all.insert(all.end(), instruction.operands.begin(), instruction.operands.end());
            all[start] |= static_cast<std::uint32_t>(all.size() - start) << SpvWordCountShift;
        }
    }
    return all;
}

const Instruction& Module::definition(Id id) const {
    static const Instruction& none = *new Instruction;
    const auto found = definitions_.find(id);
    return found != definitions_.end() ? found->second : none;
}

Id Module::typeOf(Id value) const {
    const auto found = types_.find(value);
    return found != types_.end() ? found->second : 0;
}

Id Module::pointeeOf(Id pointer) const {
    const Instruction& type = definition(typeOf(pointer));
    return type.op == SpvOpTypePointer ? type.operands[1] : 0;
}

std::optional<double> Module::numberOf(Id value) const {
    const Instruction& constant = definition(value);
    const Instruction& type = definition(constant.type);
    if (constant.op == SpvOpConstantNull && isAmong(type.op, {SpvOpTypeInt, SpvOpTypeFloat})) {
        return 0;
    }
    if (constant.op != SpvOpConstant) {
        return std::nullopt;
    }
    const std::uint32_t low = constant.operands[0];
    const bool isWide = constant.operands.size() > 1;
    const std::uint64_t bits = isWide ? std::uint64_t{constant.operands[1]} << 32 | low : low;
    if (type.op == SpvOpTypeInt) {
        const std::int64_t withSign =
            isWide ? static_cast<std::int64_t>(bits) : static_cast<std::int32_t>(low);
        return type.operands[1] != 0 ? static_cast<double>(withSign) : static_cast<double>(bits);
    }
    if (type.operands[0] < 32) {
        return std::nullopt;
    }
    return isWide ? std::bit_cast<double>(bits) : std::bit_cast<float>(low);
}

std::optional<std::uint32_t> Module::decoration(Id id, SpvDecoration which,
                                                std::optional<std::uint32_t> member) const {
    const auto found = decorations_.find({id, member.value_or(noMember), static_cast<std::uint32_t>(which)});
    return found != decorations_.end() ? std::optional{found->second} : std::nullopt;
}

bool Module::isSet(Id imported, std::string_view name) const {
    return textOf(definition(imported).operands).starts_with(name);
}

const Instruction* Module::mode(SpvExecutionMode which) const {
    const auto found = std::ranges::find_if(preamble, [&](const Instruction& instruction) {
        return isAmong(instruction.op, {SpvOpExecutionMode, SpvOpExecutionModeId}) &&
               instruction.operands[1] == static_cast<std::uint32_t>(which);
    });
    return found != preamble.end() ? &*found : nullptr;
}

Instruction& Module::entryPoint() {
    return *std::ranges::find(preamble, SpvOpEntryPoint, &Instruction::op);
}

Instruction& Module::memoryModel() {
    return *std::ranges::find(preamble, SpvOpMemoryModel, &Instruction::op);
}

std::uint32_t Module::executionModel() const {
    return std::ranges::find(preamble, SpvOpEntryPoint, &Instruction::op)->operands[0];
}

bool Module::usesSubgroups() const {
    return std::ranges::any_of(code, [](const Instruction& instruction) {
        return instruction.op >= SpvOpGroupNonUniformElect && instruction.op <= SpvOpGroupNonUniformQuadSwap;
    });
}

Id Module::newId(Id type) {
    if (type != 0) {
        types_[bound_] = type;
    }
    return bound_++;
}

Id Module::declare(SpvOp op, Id type, const Words& operands) {
    const auto found = declared_.find(keyOf(op, type, operands));
    return found != declared_.end() ? found->second : declareNew(op, type, operands);
}

Id Module::declareNew(SpvOp op, Id type, const Words& operands) {
    globals.push_back({.op = op, .type = type, .result = newId(type), .operands = operands});
    define(globals.back());
    return globals.back().result;
}

Id Module::addVariable(SpvStorageClass storage, Id type, Id initializer) {
    Words operands{static_cast<std::uint32_t>(storage), initializer};
    operands.resize(initializer != 0 ? 2 : 1);
    const Id variable = declareNew(SpvOpVariable, pointerType(storage, type), operands);
    // Before version 1.4, an entry point lists only its inputs and outputs.
    if (version >= 0x10400 || storage == SpvStorageClassInput) {
        addToInterface(variable);
    }
    return variable;
}

Id Module::addSharedWords(std::uint32_t count) {
    const Id type = wordsType(count);
    return sharedWords.emplace_back(
        addVariable(SpvStorageClassWorkgroup, type, declare(SpvOpConstantNull, type, {})));
}

void Module::addToInterface(Id variable) {
    Instruction& entry = entryPoint();
    if (std::ranges::count(entry.uses, variable) == 0) {
        entry.uses.push_back(variable);
        entry.operands.push_back(variable);
    }
}

Id Module::builtIn(SpvBuiltIn which, Id type) {
    const auto meaning = static_cast<std::uint32_t>(which);
    for (const Id variable : entryPoint().uses) {
        if (decoration(variable, SpvDecorationBuiltIn) == meaning) {
            return variable;
        }
    }
    const Id variable = addVariable(SpvStorageClassInput, type);
    decorate(variable, SpvDecorationBuiltIn, {meaning});
    if (executionModel() == SpvExecutionModelFragment) {
        decorate(variable, SpvDecorationFlat);
    }
    return variable;
}

void Module::decorate(Id id, SpvDecoration which, const Words& numbers) {
    Words operands{id, static_cast<std::uint32_t>(which)};
    operands.insert(operands.end(), numbers.begin(), numbers.end());
    annotations.push_back({.op = SpvOpDecorate, .operands = operands});
    decorations_[{id, noMember, operands[1]}] = numbers.empty() ? 0 : numbers[0];
}

void Module::removeDecorations(SpvDecoration which) {
    const auto number = static_cast<std::uint32_t>(which);
    std::erase_if(annotations, [&](const Instruction& annotation) {
        return annotation.op == SpvOpDecorate && annotation.operands[1] == number;
    });
    std::erase_if(decorations_, [&](const auto& entry) { return entry.first[2] == number; });
}

void Module::require(SpvCapability capability) {
    const Words operands{static_cast<std::uint32_t>(capability)};
    if (std::ranges::none_of(preamble, [&](const Instruction& other) {
            return other.op == SpvOpCapability && other.operands == operands;
        })) {
        preamble.insert(preamble.begin(), {.op = SpvOpCapability, .operands = operands});
    }
}

void Module::require(std::string_view extension) {
    const auto afterCapabilities =
        std::ranges::find_if(preamble, [](const Instruction& other) { return other.op != SpvOpCapability; });
    preamble.insert(afterCapabilities, {.op = SpvOpExtension, .operands = wordsOf(extension)});
}

} // namespace steps::spirv
