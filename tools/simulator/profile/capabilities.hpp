#pragma once

namespace steps {
struct Fields;
}

namespace steps::simulator {

struct CapabilityProfile {};

/// From the table [capabilities].
CapabilityProfile readCapabilities(const Fields& fields);

} // namespace steps::simulator
