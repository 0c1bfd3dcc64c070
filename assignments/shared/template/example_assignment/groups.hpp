// What the student's code provides.
#pragma once

#include <cstdint>

namespace steps {

std::uint32_t groupCount(std::uint32_t width, std::uint32_t groupSize);

} // namespace steps
