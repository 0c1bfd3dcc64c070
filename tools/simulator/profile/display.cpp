#include "profile/display.hpp"

#include "profile/values.hpp"

namespace steps::simulator {

DisplayProfile readDisplay(const Fields& fields) {
    fields.allowOnly({});
    return {};
}

} // namespace steps::simulator
