// Copies and transitions that the host makes itself. Validation does not compare them with the GPU's work.
#pragma once

#include "resources/uses.hpp"

namespace steps::simulator {

/// Give it each use, in the order that work runs.
void followForHostCopies(const Device& device, const Use& use);
void forgetForHostCopies(const Device& device, std::uint64_t resource);

/// They belong to Stage::uses.
Hooks hostCopyHooks();

} // namespace steps::simulator
