// The counts of task and mesh shaders. Those that the first invocation gives hold for its whole workgroup.
#pragma once

#include "spirv/pass.hpp"

namespace steps::spirv {

class MeshCounts {
public:
    explicit MeshCounts(Pass& pass) : pass_{pass} {}

    /// Give it every instruction. In the one that it returns, a count that is too large has become 0.
    Instruction check(Instruction instruction);

private:
    enum Counted : std::uint32_t { vertices, primitives };

    Condition isFirstInvocation();
    Id bounded(Id count, std::uint32_t most, const char* what);
    void setOutputs(Words& counts);
    void emitTasks(Words& counts);
    void checkWrite(const Instruction& store);
    void checkBelow(Id index, Counted counted, std::string what);
    /// In shared memory. It holds one more than the count, and 0 until that is known.
    Id cellOf(Counted counted);
    /// A variable of the invocation: whether it has given its counts.
    Id hasCounted();

    Pass& pass_;
    Id counts_ = 0;
    Id hasCounted_ = 0;
};

/// Lavapipe ignores the initializers of shared memory in these two stages, so the invocations clear what the
/// checks have added. It goes before the function's first block, once the rest is written.
void clearSharedWords(Writer& writer);

} // namespace steps::spirv
