// The steps of rewrite(), in their order.
#pragma once

#include "spirv/module.hpp"

namespace steps::spirv {

/// What a module calls its variables, and the members of its structs. Inlining would lose some.
struct Names {
    std::map<Id, std::string> variables;
    std::map<std::pair<Id, std::uint32_t>, std::string> members;
};

/// A decoration that Vulkan has no use for. On each local variable it holds that variable's first id.
constexpr SpvDecoration firstId = SpvDecorationMaxByteOffset;

/// Each result that is RelaxedPrecision passes through 16 bits. Afterward, only the instructions that narrow
/// a value have that decoration. Says whether there were any.
bool narrowRelaxedPrecision(Module& module);

Names takeNames(Module& module);

/// Leaves one entry point and one function, with the specialization constants filled in.
Module flattened(Module module, const Usage& usage);

/// A constant vector of this type.
Id workgroupSize(Module& module, Id type);

/// The workgroup that runs first takes itself for the last. Says whether the shader could tell.
bool reverseWorkgroups(Module& module);

/// Gives the module's code with the checks in it.
Rewritten withChecks(const Module& module, const Usage& usage, const Names& names, const Mailbox& mailbox);

} // namespace steps::spirv
