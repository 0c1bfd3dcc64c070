#include "spirv/reporter.hpp"

#include <spirv/unified1/NonSemanticShaderDebugInfo100.h>

#include <algorithm>

namespace steps::spirv {
namespace {

constexpr std::uint32_t wordsInRecord = sizeof(Record) / sizeof(std::uint32_t);

std::string lineIn(const Module& module, Id file, std::uint32_t line) {
    const std::string path = textOf(module.definition(file).operands);
    return path.substr(path.find_last_of("/\\") + 1) + ':' + std::to_string(line);
}

} // namespace

void Reporter::read(const Instruction& instruction) {
    const Words& operands = instruction.operands;
    if (instruction.op == SpvOpLine) {
        place_ = lineIn(module_, operands[0], operands[1]);
    } else if (instruction.op == SpvOpExtInst && operands.size() > 3 &&
               operands[1] == NonSemanticShaderDebugInfo100DebugLine &&
               module_.isSet(operands[0], "NonSemantic.Shader.DebugInfo.")) {
        const Words& source = module_.definition(operands[2]).operands;
        const Words& line = module_.definition(operands[3]).operands;
        place_ = source.size() > 2 && !line.empty() ? lineIn(module_, source[2], line[0]) : "";
    }
}

Id Reporter::site(Site::Kind kind, std::string words, std::optional<std::uint32_t> location) {
    const auto [entry, isNew] = known_.try_emplace({kind, place_, words}, sites.size());
    if (isNew || kind == Site::Kind::descriptorsUsed || location != sites[entry->second].location) {
        if (sites.size() == mostSites) {
            throw Refusal{"it is too long"};
        }
        entry->second = sites.size();
        sites.push_back({.kind = kind, .place = place_, .words = std::move(words), .location = location});
    }
    return module_.number(mostSites - static_cast<std::uint32_t>(entry->second));
}

void Reporter::fault(Condition condition, Site::Kind kind, std::string words, Id first, Id second) {
    if (condition == never) {
        return;
    }
    isNeeded = true;
    const Ids values{site(kind, std::move(words)), first, second};
    const Condition isFirst =
        writer_.both(condition, writer_.compareWith(SpvOpIEqual, writer_.load(faultPart(0)), 0));
    for (std::size_t part = 0; part < values.size(); ++part) {
        if (values[part] != 0) {
            writer_.store(faultPart(part),
                          writer_.select(isFirst, values[part], writer_.load(faultPart(part))));
        }
    }
}

Id Reporter::faultPart(std::size_t part) {
    while (fault_.size() <= part) {
        fault_.push_back(writer_.variable(module_.uintType()));
    }
    return fault_[part];
}

void Reporter::postFault() {
    const bool wasNeeded = isNeeded;
    const Ids parts{writer_.load(faultPart(0)), writer_.load(faultPart(1)), writer_.load(faultPart(2))};
    post(parts[0], parts[1], parts[2]);
    isNeeded = wasNeeded;
}

void Reporter::post(Id site, Id first, Id second) {
    isNeeded = true;
    function_ = function_ != 0 ? function_ : module_.newId();
    writer_.add(SpvOpFunctionCall, module_.declare(SpvOpTypeVoid, 0, {}), {function_, site, first, second});
}

void Reporter::collect(std::string words, Id index) {
    isNeeded = true;
    site(Site::Kind::descriptorsUsed, std::move(words));
    const Id one = module_.number(1);
    const Id half = writer_.compute(SpvOpBitwiseAnd,
                                    writer_.compute(SpvOpShiftRightLogical, index, module_.number(5)), one);
    const Id bit = writer_.compute(SpvOpShiftLeftLogical, one,
                                   writer_.compute(SpvOpBitwiseAnd, index, module_.number(31)));
    const Id word =
        wordAt(mailbox_.records + ((sites.size() - 1) * sizeof(Record)) + offsetof(Record, first), half);
    const bool hasVulkanModel = module_.memoryModel().operands[1] == SpvMemoryModelVulkan;
    const Id scope = module_.number(hasVulkanModel ? SpvScopeQueueFamily : SpvScopeDevice);
    writer_.add(SpvOpAtomicOr, module_.uintType(), {word, scope, module_.number(0), bit});
}

Id Reporter::wordAt(std::uint64_t address, Id index) {
    if (block_ == 0) {
        const Id words = module_.declareNew(SpvOpTypeRuntimeArray, 0, {module_.uintType()});
        module_.decorate(words, SpvDecorationArrayStride, {sizeof(std::uint32_t)});
        block_ = module_.declareNew(SpvOpTypeStruct, 0, {words});
        module_.decorate(block_, SpvDecorationBlock);
        module_.annotations.push_back(
            {.op = SpvOpMemberDecorate, .operands = {block_, 0, SpvDecorationOffset, 0}});
    }
    const Id halves = module_.declare(SpvOpConstantComposite, module_.vectorType(module_.uintType(), 2),
                                      {module_.number(static_cast<std::uint32_t>(address)),
                                       module_.number(static_cast<std::uint32_t>(address >> 32U))});
    const Id pointer = writer_.add(
        SpvOpBitcast, module_.pointerType(SpvStorageClassPhysicalStorageBuffer, block_), {halves});
    return writer_.chain(pointer, module_.uintType(), {module_.number(0), index});
}

void Reporter::storeWord(std::uint64_t address, Id index, Id value) {
    writer_.add(SpvOpStore, 0,
                {wordAt(address, index), value, SpvMemoryAccessAlignedMask, sizeof(std::uint32_t)});
}

void Reporter::finish() {
    module_.version = std::max(module_.version, 0x10300U);
    module_.require(SpvCapabilityPhysicalStorageBufferAddresses);
    module_.require("SPV_KHR_physical_storage_buffer");
    module_.memoryModel().operands[0] = SpvAddressingModelPhysicalStorageBuffer64;
    if (function_ == 0) {
        return;
    }
    const Id nothing = module_.declare(SpvOpTypeVoid, 0, {});
    const Id number = module_.uintType();
    const Id signature = module_.declare(SpvOpTypeFunction, 0, {nothing, number, number, number});
    writer_.code.push_back({.op = SpvOpFunction,
                            .type = nothing,
                            .result = function_,
                            .operands = {SpvFunctionControlMaskNone, signature}});
    const Id site = writer_.add(SpvOpFunctionParameter, number, {});
    const Id first = writer_.add(SpvOpFunctionParameter, number, {});
    const Id second = writer_.add(SpvOpFunctionParameter, number, {});
    const Id posting = module_.newId();
    const Id end = module_.newId();

    writer_.code.push_back({.op = SpvOpLabel, .result = module_.newId()});
    const Condition hasSite = writer_.compareWith(SpvOpINotEqual, site, 0);
    writer_.add(SpvOpSelectionMerge, 0, {end, SpvSelectionControlMaskNone});
    writer_.add(SpvOpBranchConditional, 0, {hasSite, posting, end});

    writer_.code.push_back({.op = SpvOpLabel, .result = posting});
    const Id record = writer_.compute(SpvOpIMul, writer_.compute(SpvOpISub, module_.number(mostSites), site),
                                      module_.number(wordsInRecord));
    storeWord(mailbox_.records + offsetof(Record, first), record, first);
    storeWord(mailbox_.records + offsetof(Record, second), record, second);
    storeWord(mailbox_.records + offsetof(Record, written), record, module_.number(1));
    storeWord(mailbox_.flag, module_.number(0), module_.number(1));
    writer_.add(SpvOpBranch, 0, {end});

    writer_.code.push_back({.op = SpvOpLabel, .result = end});
    writer_.add(SpvOpReturn, 0, {});
    writer_.add(SpvOpFunctionEnd, 0, {});
}

} // namespace steps::spirv
