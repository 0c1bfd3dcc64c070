#pragma once

#include "common/simulator_report.hpp"

namespace steps::simulator {

/// The calls that have led the program into Vulkan on this thread, the innermost first. The layers, the
/// loader and the system's own libraries are left out. It is empty where the C library is not GNU's.
std::vector<Caller> programsCallers();

} // namespace steps::simulator
