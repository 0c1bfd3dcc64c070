#include "example_assignment/groups.hpp"

#include "shared/not_written.hpp"

namespace steps {

std::uint32_t groupCount(std::uint32_t width, std::uint32_t groupSize) {
    // [begin count]
    return (width + groupSize - 1) / groupSize;
    // [end count]
}

} // namespace steps
