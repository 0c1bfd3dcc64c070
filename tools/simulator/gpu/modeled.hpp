#pragma once

#include <string_view>

namespace steps::simulator {

/// Whether a device extension works rightly while the layer simulates queues, swapchains and memory.
bool isModeled(std::string_view extension);

} // namespace steps::simulator
