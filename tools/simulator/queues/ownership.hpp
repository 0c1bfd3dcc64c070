// Follows which queue family holds the contents of each exclusive resource, in the order that work runs.
#pragma once

#include "layer.hpp"
#include "resources/uses.hpp"

namespace steps::simulator {

bool hasSeveralFamilies();

void checkOwnership(const Device& device, std::uint32_t family, const Use& use);
void forgetOwnership(const Device& device, std::uint64_t resource);

} // namespace steps::simulator
