#include "profile/memory.hpp"

#include "profile/values.hpp"

namespace steps::simulator {

MemoryProfile readMemory(const Fields& fields) {
    fields.allowOnly({});
    return {};
}

} // namespace steps::simulator
