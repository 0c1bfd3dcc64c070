#pragma once

#include <cstddef>
#include <span>

namespace steps::simulator {

/// With a pattern that is magenta as a pixel, and not a number as a float.
void fillWithPoison(std::span<std::byte> bytes);

} // namespace steps::simulator
