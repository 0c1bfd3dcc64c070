#include "profile/capabilities.hpp"

#include "profile/values.hpp"

namespace steps::simulator {

CapabilityProfile readCapabilities(const Fields& fields) {
    fields.allowOnly({});
    return {};
}

} // namespace steps::simulator
