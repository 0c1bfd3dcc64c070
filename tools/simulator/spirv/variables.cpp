#include "spirv/variables.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace steps::spirv {
namespace {

bool hasBit(const std::vector<std::uint64_t>& bits, std::uint32_t bit) {
    return (bits[bit / 64] >> (bit % 64) & 1U) != 0;
}

template <typename Map>
std::string nameIn(const Map& names, const typename Map::key_type& key) {
    const auto found = names.find(key);
    return found != names.end() ? found->second : "";
}

} // namespace

bool isAtomic(SpvOp op) {
    return (op >= SpvOpAtomicLoad && op <= SpvOpAtomicXor) || op == SpvOpAtomicFAddEXT ||
           op == SpvOpAtomicFMinEXT || op == SpvOpAtomicFMaxEXT;
}

bool isAccessChain(SpvOp op) {
    return op == SpvOpAccessChain || op == SpvOpInBoundsAccessChain;
}

bool isNonSemantic(const Module& module, const Instruction& instruction) {
    return instruction.op == SpvOpExtInst && module.isSet(instruction.operands[0], "NonSemantic.");
}

Variables::Variables(const Module& module, const Flow& flow, const Names& names, std::uint32_t sharedBytes)
    : module_{module}, names_{names} {
    for (const std::vector<Instruction>* section : {&module.globals, &module.code}) {
        for (const Instruction& instruction : *section) {
            if (instruction.op == SpvOpVariable) {
                addVariable(instruction);
            } else if (isAccessChain(instruction.op)) {
                addChain(instruction);
            } else if (instruction.op == SpvOpCopyObject && places_.contains(instruction.operands[0])) {
                places_[instruction.result] = places_[instruction.operands[0]];
            } else if (section == &module.code && !isNonSemantic(module, instruction)) {
                noteUses(instruction);
            }
        }
    }
    chooseFollowed(sharedBytes);
    findWritten(flow);
}

Place Variables::placeOf(Id pointer) const {
    const auto found = places_.find(pointer);
    return found != places_.end() ? found->second : Place{};
}

void Variables::addVariable(const Instruction& variable) {
    const Id id = variable.result;
    Id inner = module_.pointeeOf(id);
    const std::uint32_t scalars = module_.scalarsIn(inner);
    inner = module_.definition(inner).op == SpvOpTypeArray ? module_.step(inner, 0).type : inner;
    places_[id] = {.variable = id,
                   .storage = static_cast<SpvStorageClass>(variable.operands[0]),
                   .name = nameIn(names_.variables, module_.decoration(id, firstId).value_or(id)),
                   .span = scalars,
                   .isBuiltIn = module_.decoration(id, SpvDecorationBuiltIn) ||
                                module_.decoration(inner, SpvDecorationBuiltIn, 0)};
    if (variable.operands.size() > 1) {
        initialized_.insert(id);
    }
    // Blocks of shared memory lie over each other.
    if (places_[id].storage == SpvStorageClassWorkgroup && module_.decoration(inner, SpvDecorationBlock)) {
        escaped_.insert(id);
    }
}

std::string Variables::nameOf(const Instruction& chain, std::size_t indices) const {
    std::string name = placeOf(chain.operands[0]).name;
    Id type = module_.pointeeOf(chain.operands[0]);
    for (const Id index : std::span{chain.operands}.subspan(1, indices)) {
        const std::optional<double> known = module_.numberOf(index);
        if (module_.definition(type).op == SpvOpTypeStruct && known) {
            const std::string member = nameIn(names_.members, {type, static_cast<std::uint32_t>(*known)});
            name += (name.empty() || member.empty() ? "" : ".") + member;
        }
        type = module_.step(type, known).type;
    }
    return name;
}

void Variables::addChain(const Instruction& chain) {
    Place place = placeOf(chain.operands[0]);
    place.name = nameOf(chain, chain.operands.size() - 1);
    Id type = module_.pointeeOf(chain.operands[0]);
    for (const Id index : std::span{chain.operands}.subspan(1)) {
        const Step step = module_.step(type, module_.numberOf(index));
        place.isExact = place.isExact && step.stride == 0;
        if (place.isExact) {
            place.offset += step.offset;
            place.span = module_.scalarsIn(step.type);
        }
        type = step.type;
    }
    if (type == 0) {
        escaped_.insert(place.variable);
    }
    places_[chain.result] = place;
}

void Variables::noteUses(const Instruction& instruction) {
    const bool isAccess =
        instruction.op == SpvOpLoad || instruction.op == SpvOpStore || isAtomic(instruction.op);
    for (const Id& used : instruction.uses) {
        if (const auto found = places_.find(used); found != places_.end()) {
            const bool isPlain = isAccess && &used == instruction.uses.data() &&
                                 module_.scalarsIn(module_.pointeeOf(used)) <= mostScalars;
            (isPlain ? used_ : escaped_).insert(found->second.variable);
        }
    }
}

void Variables::chooseFollowed(std::uint32_t sharedBytes) {
    // The outputs of these stages belong to all their invocations together.
    const bool sharesOutputs = module_.executionModel() == SpvExecutionModelTessellationControl ||
                               module_.executionModel() == SpvExecutionModelMeshEXT ||
                               module_.executionModel() == SpvExecutionModelMeshNV;
    for (const auto& [id, place] : places_) {
        const bool isShared = place.storage == SpvStorageClassWorkgroup;
        const bool isOutput = place.storage == SpvStorageClassOutput && !sharesOutputs;
        const bool isLocal =
            place.storage == SpvStorageClassFunction || place.storage == SpvStorageClassPrivate;
        if (id == place.variable && place.storage == SpvStorageClassTaskPayloadWorkgroupEXT &&
            place.span > mostScalars) {
            tooLarge.push_back(place.name);
        }
        if (id != place.variable || escaped_.contains(id) ||
            !(isOutput || ((isShared || isLocal) && used_.contains(id)))) {
            continue;
        }
        // The scalar itself, its shadow, and a stamp for each of three kinds of access.
        const std::uint32_t bytes = isShared ? place.span * 5 * 4 : 0;
        if (place.span == 0 || bytes > sharedBytes || (!isShared && place.span > mostScalars)) {
            tooLarge.push_back(place.name);
            continue;
        }
        followed_.insert(id);
        sharedBytes -= bytes;
        // What a geometry shader has written is lost with each vertex that it emits.
        if (!isShared && !(isOutput && module_.executionModel() == SpvExecutionModelGeometry)) {
            surely_.insert(id);
        }
        if (!isShared) {
            firstBits_[id] = std::exchange(bitCount_, bitCount_ + place.span);
        }
    }
}

void Variables::findWritten(const Flow& flow) {
    const std::size_t words = bitCount_ / 64 + 1;
    everWritten_.resize(words);
    atStart_.assign(flow.blocks.size(), Bits(words, ~0ULL));
    atStart_[0] = everWritten_;
    for (bool changed = true; std::exchange(changed, false);) {
        for (std::size_t block = 0; block < flow.blocks.size(); ++block) {
            enter(block);
            for (const Instruction& instruction : flow.blocks[block].code) {
                pass(instruction);
            }
            for (const std::size_t next : flow.blocks[block].successors) {
                Bits common(words);
                std::ranges::transform(written_, atStart_[next], common.begin(), std::bit_and{});
                changed = std::exchange(atStart_[next], common) != common || changed;
            }
        }
    }
}

void Variables::mark(Bits& bits, const Place& place) const {
    const auto first = firstBits_.find(place.variable);
    for (std::uint32_t scalar = 0; first != firstBits_.end() && scalar < place.span; ++scalar) {
        const std::uint32_t bit = first->second + place.offset + scalar;
        bits[bit / 64] |= 1ULL << (bit % 64);
    }
}

void Variables::pass(const Instruction& instruction) {
    if (instruction.op == SpvOpStore) {
        const Place place = placeOf(instruction.operands[0]);
        mark(everWritten_, place);
        if (place.isExact) {
            mark(written_, place);
        }
    }
}

bool Variables::isWritten(const Place& place, std::uint32_t scalar) const {
    if (!startsUnwritten(place.variable) || !surely_.contains(place.variable)) {
        return !startsUnwritten(place.variable);
    }
    const std::uint32_t first = firstBits_.at(place.variable) + place.offset;
    for (std::uint32_t bit = place.isExact ? scalar : 0; bit < (place.isExact ? scalar + 1 : place.span);
         ++bit) {
        if (!hasBit(written_, first + bit)) {
            return false;
        }
    }
    return true;
}

bool Variables::isEverWritten(Id variable, std::uint32_t scalar) const {
    return hasBit(everWritten_, firstBits_.at(variable) + scalar);
}

} // namespace steps::spirv
