#pragma once

namespace steps {
struct Fields;
}

namespace steps::simulator {

struct DisplayProfile {};

/// From the table [display].
DisplayProfile readDisplay(const Fields& fields);

} // namespace steps::simulator
