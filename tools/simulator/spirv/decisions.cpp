#include "spirv/decisions.hpp"

#include <algorithm>

namespace steps::spirv {

Decisions::Decisions(Pass& pass, const Flow& flow) : pass_{pass}, flow_{flow} {
    for (const std::size_t block : pass.plan.branches) {
        add(block);
    }
}

void Decisions::add(std::size_t block) {
    const Id number = pass_.module.uintType();
    const std::vector<std::size_t> decided = flow_.decidedBy(block);
    branches_[block] = {.variable = pass_.writer.variable(number),
                        .decided = {decided.begin(), decided.end()}};
    for (const std::size_t other : flow_.decidedOnlyBy(block)) {
        if (std::ranges::any_of(flow_.blocks[other].code, [&](const Instruction& instruction) {
                return isVisibleOutside(pass_, instruction);
            })) {
            branches_[block].hasEffects = true;
            pending_ = pending_ != 0 ? pending_ : pass_.writer.variable(number);
        }
    }
}

void Decisions::enter(std::size_t block) {
    for (const Instruction& phi : flow_.blocks[block].code) {
        if (phi.op == SpvOpPhi) {
            pass_.setShadow(phi.result, loadPhi(pass_, phi));
        }
    }
    pass_.context = defined;
    for (const auto& [from, branch] : branches_) {
        if (flow_.blocks[from].rejoin == block) {
            join(from, block);
        } else if (branch.decided.contains(block)) {
            pass_.context = pass_.worse(pass_.context, pass_.writer.load(branch.variable));
        }
    }
}

void Decisions::join(std::size_t branch, std::size_t block) {
    const Id decision = pass_.writer.load(branches_[branch].variable);
    pass_.writer.store(branches_[branch].variable, pass_.module.number(0));
    std::set<std::tuple<Id, std::uint32_t, std::uint32_t>> done;
    for (const std::size_t other : flow_.decidedOnlyBy(branch)) {
        for (const Instruction& store : flow_.blocks[other].code) {
            const Place place = store.op == SpvOpStore ? pass_.variables.placeOf(store.operands[0]) : Place{};
            if (pass_.variables.follows(place.variable) && place.isExact &&
                place.storage != SpvStorageClassWorkgroup &&
                done.emplace(place.variable, place.offset, place.span).second) {
                taint(pass_, place, decision);
            }
        }
    }
    for (const Instruction& phi : flow_.blocks[block].code) {
        if (phi.op == SpvOpPhi) {
            const Id added = shadowOfPhi(phi, branch, decision);
            pass_.setShadow(phi.result, pass_.worse(pass_.shadowOf(phi.result), added));
        }
    }
}

/// For the branch of `a && b` or `a || b`: the phi that has its result, and whether a true condition skips b.
std::optional<Decisions::ShortCut> Decisions::shortCutAt(std::size_t branch) const {
    const Block& from = flow_.blocks[branch];
    const Instruction& last = from.code.back();
    const bool selects = std::ranges::count(from.code, SpvOpSelectionMerge, &Instruction::op) > 0;
    if (!selects || last.op != SpvOpBranchConditional || !from.rejoin) {
        return std::nullopt;
    }
    const std::span<const Instruction> join = flow_.blocks[*from.rejoin].code;
    for (const Instruction& phi : join) {
        const auto label = std::ranges::find(phi.operands, from.code.front().result);
        if (phi.op == SpvOpPhi && phi.type == pass_.module.boolType() && label != phi.operands.end()) {
            return ShortCut{.phi = phi.result,
                            .value = label[-1],
                            .isTakenIfTrue = last.operands[1] == join.front().result};
        }
    }
    return std::nullopt;
}

/// `a && b` is false where b is, whatever a is. Likewise `a || b`.
Id Decisions::shadowOfPhi(const Instruction& phi, std::size_t branch, Id decision) {
    const std::optional<ShortCut> cut = shortCutAt(branch);
    if (!cut || cut->phi != phi.result) {
        return decision;
    }
    // The short cut's value is often the condition itself, or what the condition denies.
    const Block& from = flow_.blocks[branch];
    const Id condition = from.code.back().operands[0];
    const bool isDenied = std::ranges::any_of(from.code, [&](const Instruction& denial) {
        return denial.result == condition && denial.op == SpvOpLogicalNot && denial.operands[0] == cut->value;
    });
    const Id ifTaken =
        cut->value == condition || isDenied
            ? pass_.module.declare(cut->isTakenIfTrue != isDenied ? SpvOpConstantTrue : SpvOpConstantFalse,
                                   phi.type, {})
            : cut->value;
    const Condition isSame = pass_.writer.add(SpvOpLogicalEqual, phi.type, {phi.result, ifTaken});
    return pass_.writer.select(isSame, pass_.module.number(0), decision);
}

Instruction Decisions::leave(std::size_t block) {
    const Block& here = flow_.blocks[block];
    Instruction last = here.code.back();
    for (const std::size_t next : here.successors) {
        for (const Instruction& phi : flow_.blocks[next].code) {
            for (std::size_t way = 0; phi.op == SpvOpPhi && way < phi.operands.size(); way += 2) {
                if (phi.operands[way + 1] == here.code.front().result) {
                    storePhi(pass_, phi, pass_.shadowOf(phi.operands[way]));
                }
            }
        }
    }
    const Id shadow = here.successors.size() > 1 ? pass_.shadowOf(last.operands[0], 0) : defined;
    if (shadow == defined) {
        return last;
    }
    if (pass_.plan.branches.insert(block).second) {
        add(block);
    }
    for (const Id variable : {branches_[block].variable, branches_[block].hasEffects ? pending_ : 0}) {
        if (variable != 0) {
            pass_.writer.store(variable, pass_.worse(pass_.writer.load(variable), shadow));
        }
    }
    // An undefined a may be anything. Let it lead to b, which shows whether it matters.
    if (const std::optional<ShortCut> cut = shortCutAt(block)) {
        const SpvOp comparison = cut->isTakenIfTrue ? SpvOpIEqual : SpvOpINotEqual;
        const Condition other = pass_.writer.compareWith(comparison, shadow, 0);
        Id& condition = last.operands[0];
        condition =
            cut->isTakenIfTrue ? pass_.writer.both(condition, other) : pass_.writer.either(condition, other);
    }
    return last;
}

void Decisions::checkAtEnd() {
    if (pending_ != 0) {
        pass_.reaches(pass_.writer.load(pending_), "a branch that decides what is written or discarded");
    }
}

} // namespace steps::spirv
