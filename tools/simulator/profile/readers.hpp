// One reader for each table of a profile. Each refuses what the specification does not allow a GPU to be.
#pragma once

#include "profile/profile.hpp"
#include "profile/values.hpp"

namespace steps::simulator {

GpuProfile readGpu(const Fields& fields, bool mustDraw);
MemoryProfile readMemory(const Fields& fields);
ShaderProfile readShaders(const Fields& fields);
DisplayProfile readDisplay(const Fields& fields);

} // namespace steps::simulator
