// A branch on an undefined value may go either way. So all that it decides is undefined too: what is stored
// on the way that it takes, and what would have been stored on the other.
#pragma once

#include "spirv/pass.hpp"

namespace steps::spirv {

class Decisions {
public:
    Decisions(Pass& pass, const Flow& flow);

    /// After the block's phis. Gives them their shadows, and sets the context.
    void enter(std::size_t block);
    /// Before its last instruction, which this gives as it is to be written.
    Instruction leave(std::size_t block);
    /// Where the invocation ends and has not discarded.
    void checkAtEnd();

private:
    struct Branch {
        /// Holds the shadow of its condition, until its ways join again.
        Id variable = 0;
        std::set<std::size_t> decided;
        /// Whether it alone decides about a discard, or a write to a buffer or an image.
        bool hasEffects = false;
    };

    struct ShortCut {
        Id phi = 0;
        Id value = 0;
        bool isTakenIfTrue = false;
    };

    void add(std::size_t block);
    [[nodiscard]] std::optional<ShortCut> shortCutAt(std::size_t branch) const;
    void join(std::size_t branch, std::size_t block);
    Id shadowOfPhi(const Instruction& phi, std::size_t branch, Id decision);

    Pass& pass_;
    const Flow& flow_;
    std::map<std::size_t, Branch> branches_;
    /// Holds the shadow of the branches that have effects.
    Id pending_ = 0;
};

} // namespace steps::spirv
