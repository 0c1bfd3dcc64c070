#include "31_descriptor_strategies/compatibility.hpp"

#include <algorithm>

namespace steps {

// [begin count]
std::size_t compatibleSetCount(const LayoutDescription& first, const LayoutDescription& second) {
    if (first.constants != second.constants) {
        return 0;
    }
    const auto difference = std::ranges::mismatch(first.sets, second.sets);
    return static_cast<std::size_t>(difference.in1 - first.sets.begin());
}
// [end count]

} // namespace steps
