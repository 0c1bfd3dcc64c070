#pragma once

#include "05_device/gpu.hpp"

namespace steps {

/// Stands in for a frame that takes a minute: the third wait for a fence times out, if its limit is shorter.
void makeOneFrameSlow(const Gpu& gpu);

} // namespace steps
