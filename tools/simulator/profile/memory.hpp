#pragma once

namespace steps {
struct Fields;
}

namespace steps::simulator {

struct MemoryProfile {};

/// From the table [memory].
MemoryProfile readMemory(const Fields& fields);

} // namespace steps::simulator
