// Finds data races on shared memory. Each scalar there has a stamp for each kind of access, which says which
// invocation made the last one, and after how many barriers. Two stamps conflict where they differ in the
// invocation alone.
#pragma once

#include "spirv/pass.hpp"

namespace steps::spirv {

class Races {
public:
    /// For the start of the function.
    explicit Races(Pass& pass);
    /// Give it every instruction.
    void check(const Instruction& instruction);

private:
    enum class Access { read, write, atomic };

    Id cellOf(Access access, Id pointer, std::uint32_t scalar);
    /// Gives the stamp that was there.
    Id stamp(Id cell, Id value);
    Condition conflict(Id one, Id other);
    void checkScalar(const Instruction& instruction, std::uint32_t scalar);

    Pass& pass_;
    /// The variable with this invocation's stamp. 0 where the shader has no shared memory.
    Id own_ = 0;
    std::set<Id> usedAtomically_;
    std::map<std::pair<Id, Access>, Id> stamps_;
};

} // namespace steps::spirv
