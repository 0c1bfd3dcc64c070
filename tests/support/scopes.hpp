// What the stage and access masks of a barrier or a semaphore stand for.
#pragma once

#include "support/value.hpp"

#include <vulkan/vulkan_core.h>

namespace steps::test {

using Stages = VkPipelineStageFlags2;
using Accesses = VkAccessFlags2;

/// From a list of flags in the trace, with their older or their newer names.
Stages stagesIn(const Value& mask);
Accesses accessesIn(const Value& mask);

/// As in "COPY | BLIT", or "NONE".
std::string stageNames(Stages stages);
std::string accessNames(Accesses accesses);

/// With each shorthand, such as ALL_TRANSFER or MEMORY_READ, replaced by what it stands for.
Stages singleStages(Stages mask);
Accesses singleAccesses(Accesses mask);

/// The stages that a source mask, or a semaphore's signal, waits for: its own and the logically earlier ones.
Stages firstScope(Stages mask);
/// The stages that a destination mask, or a semaphore's wait, holds back: its own and the later ones.
Stages secondScope(Stages mask);

Accesses writesAmong(Accesses accesses);
/// The single accesses that some stage of the mask can make.
Accesses accessesMadeBy(Stages mask);

} // namespace steps::test
