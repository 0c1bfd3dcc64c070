// What is known before the shader runs: where each pointer leads, and what has surely been written there.
#pragma once

#include "spirv/flow.hpp"
#include "spirv/passes.hpp"

#include <set>

namespace steps::spirv {

/// No larger value is followed scalar by scalar.
constexpr std::uint32_t mostScalars = 1024;

struct Place {
    /// 0 for a pointer that was loaded or chosen.
    Id variable = 0;
    SpvStorageClass storage = SpvStorageClassMax;
    /// As in "light.color". Empty where the module has no names.
    std::string name;
    /// The variable's scalars among which it lies. Where it is exact, it is all of them.
    std::uint32_t offset = 0;
    std::uint32_t span = 0;
    bool isExact = true;
    bool isBuiltIn = false;
};

class Variables {
public:
    Variables(const Module& module, const Flow& flow, const Names& names, std::uint32_t sharedBytes);

    [[nodiscard]] Place placeOf(Id pointer) const;
    /// Of what the first `indices` of an access chain lead to.
    [[nodiscard]] std::string nameOf(const Instruction& chain, std::size_t indices) const;
    /// Whether every use of the variable is known, so that it can have a shadow.
    [[nodiscard]] bool follows(Id variable) const { return followed_.contains(variable); }
    [[nodiscard]] bool startsUnwritten(Id variable) const { return !initialized_.contains(variable); }
    /// Those that are not followed for their size alone.
    std::vector<std::string> tooLarge;

    /// Go through a block with these, and isWritten() answers for the instruction that comes next.
    void enter(std::size_t block) { written_ = atStart_[block]; }
    void pass(const Instruction& instruction);
    [[nodiscard]] bool isWritten(const Place& place, std::uint32_t scalar) const;
    [[nodiscard]] bool isEverWritten(Id variable, std::uint32_t scalar) const;

private:
    /// A bit for each scalar of the followed variables that belong to one invocation.
    using Bits = std::vector<std::uint64_t>;

    void addVariable(const Instruction& variable);
    void addChain(const Instruction& chain);
    void noteUses(const Instruction& instruction);
    void chooseFollowed(std::uint32_t sharedBytes);
    void findWritten(const Flow& flow);
    void mark(Bits& bits, const Place& place) const;

    const Module& module_;
    const Names& names_;
    std::map<Id, Place> places_;
    std::set<Id> used_;
    std::set<Id> escaped_;
    std::set<Id> followed_;
    std::set<Id> initialized_;
    /// Those of which a store that surely ran tells that they are written.
    std::set<Id> surely_;
    std::map<Id, std::uint32_t> firstBits_;
    std::uint32_t bitCount_ = 0;
    std::vector<Bits> atStart_;
    Bits written_;
    Bits everWritten_;
};

bool isAtomic(SpvOp op);
bool isAccessChain(SpvOp op);
/// Debug information and the like, which does nothing.
bool isNonSemantic(const Module& module, const Instruction& instruction);

} // namespace steps::spirv
