// The checks. Beside each scalar that may be undefined, the shader gets a shadow: a number that is 0 while
// the scalar is defined, and otherwise stands for the site that made it undefined. Shadows follow the values,
// and are looked at where those leave the shader.
#pragma once

#include "spirv/reporter.hpp"
#include "spirv/variables.hpp"

#include <functional>

namespace steps::spirv {

/// The id of each scalar's shadow, or `defined` where it needs none.
using Shadow = Ids;
constexpr Id defined = 0;
bool mayBeUndefined(const Shadow& shadow);

/// What needs a shadow. That shows only while the code is written, so it is written until nothing is added.
struct Plan {
    /// Variables and phis.
    std::set<Id> shadowed;
    /// Blocks whose branch may depend on an undefined value.
    std::set<std::size_t> branches;

    bool operator==(const Plan&) const = default;
};

/// What is known of a pointer only when the shader runs.
struct Address {
    struct Bound {
        Condition isOutside = never;
        Id index = 0;
        Id length = 0;
        std::string array;
    };
    std::vector<Bound> bounds;
    /// Its first scalar in its variable is the sum of these two.
    std::uint32_t offset = 0;
    Id varyingOffset = 0;
    /// Of its indices.
    Id shadow = defined;
    /// The length of the runtime array that it points to.
    Id length = 0;
    /// An index into an array of descriptors.
    Id descriptor = 0;
    /// Into the array of an output.
    Id element = 0;
    bool isNonUniform = false;
};

/// One attempt at writing the code.
struct Pass {
    Module module;
    const Usage& usage;
    const Mailbox& mailbox;
    Variables& variables;
    Plan& plan;

    Writer writer{module};
    Reporter reporter{writer, mailbox};
    /// Of the values that may be undefined.
    std::map<Id, Shadow> shadows;
    std::map<Id, Address> addresses;
    /// For a variable or a phi, the array that holds its shadows.
    std::map<Id, Id> shadowArrays;
    std::map<std::pair<Id, Id>, Id> worseInBlock;
    /// The shadow of the branches that led to the current block.
    Id context = defined;
    /// Whether the current block may run more than once.
    std::function<bool()> repeats;

    /// 0 for a type that is too large to follow.
    [[nodiscard]] std::uint32_t scalarsIn(Id type) const;
    [[nodiscard]] Id shadowOf(Id value, std::uint32_t scalar) const;
    [[nodiscard]] Shadow shadowOf(Id value) const;
    void setShadow(Id value, Shadow shadow);
    /// The worst among the scalars of the value, or of the values.
    Id shadowOfAny(Id value);
    Id shadowOfAny(std::span<const Id> values);
    /// The number of a scalar within the variable that `pointer` points into.
    Id indexOf(Id pointer, std::uint32_t scalar);
    /// Of two origins, the earlier stays.
    Id worse(Id one, Id other);
    Shadow worse(Shadow shadow, Id other);
    Id worst(const Shadow& shadow);
    /// The shadow of a value that is undefined where `condition` holds. `words` complete "The value comes
    /// from".
    Id undefinedIf(Condition condition, std::string words);
    /// As a number that an instruction can take.
    Id numberOf(Id shadow) { return shadow == defined ? module.number(0) : shadow; }
    /// Reports an undefined value that has come to `output`.
    void reaches(Id shadow, std::string output);
};

/// As in "`color`", or else `otherwise`.
std::string called(const std::string& name, const char* otherwise);

// memory.cpp: variables and phis that are followed.
Id loadShadow(Pass& pass, Id pointer, std::uint32_t scalar);
void storeShadow(Pass& pass, Id pointer, const Shadow& shadow);
/// Makes what is there undefined as well, where `shadow` is.
void taint(Pass& pass, const Place& place, Id shadow);
/// Makes the variable unwritten again.
void forgetShadow(Pass& pass, Id variable);
Shadow loadPhi(Pass& pass, const Instruction& phi);
void storePhi(Pass& pass, const Instruction& phi, const Shadow& shadow);

// propagation.cpp and domains.cpp: results that are worked out from other values.
Shadow inheritedShadow(Pass& pass, const Instruction& instruction);
/// Adds what the instruction itself leaves undefined.
void addOwnShadow(Pass& pass, const Instruction& instruction, Shadow& shadow);

// subgroups.cpp
std::optional<Shadow> subgroupShadow(Pass& pass, const Instruction& instruction);

// behavior.cpp: undefined behavior within one invocation. Both come before their instruction.
/// Gives the chain with its indices held within their arrays.
Instruction boundedChain(Pass& pass, Instruction chain);
void checkOperands(Pass& pass, const Instruction& instruction);

// interface.cpp: what comes into the shader, and what leaves it.
/// Of `value`, which was loaded from a variable that is not followed.
Shadow incomingShadow(Pass& pass, Id pointer, Id value);
/// After a store to such a variable. For an atomic operation, `stored` is 0.
void checkOutgoing(Pass& pass, Id pointer, Id stored, const Shadow& shadow);
void checkImageWrite(Pass& pass, const Instruction& write);
/// Where a vertex or a fragment is complete.
void checkStageOutputs(Pass& pass);
void unsetPayloads(Pass& pass);
bool discards(SpvOp op);
bool isVisibleOutside(const Pass& pass, const Instruction& instruction);

} // namespace steps::spirv
