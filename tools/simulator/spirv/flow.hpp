// The blocks of a module's one function, and which of them each branch decides about.
#pragma once

#include "spirv/module.hpp"

namespace steps::spirv {

struct Block {
    /// From its label to its last instruction.
    std::span<const Instruction> code;
    std::vector<std::size_t> successors;
    std::vector<std::size_t> predecessors;
    /// The first block that every path from this one to the return passes: its immediate post-dominator.
    std::optional<std::size_t> rejoin;
};

class Flow {
public:
    explicit Flow(const std::vector<Instruction>& code);

    /// In the function's order.
    std::vector<Block> blocks;

    /// The blocks that run, or do not, depending on the branch at the end of `block`.
    [[nodiscard]] std::vector<std::size_t> decidedBy(std::size_t block) const;
    /// Those of them that depend on no other branch as well.
    [[nodiscard]] std::vector<std::size_t> decidedOnlyBy(std::size_t block) const;
    /// Whether it is in a loop.
    [[nodiscard]] bool repeats(std::size_t block) const;

private:
    void findRejoins();
    [[nodiscard]] std::vector<std::size_t> reachedFrom(std::size_t block,
                                                       std::optional<std::size_t> stop) const;
};

} // namespace steps::spirv
