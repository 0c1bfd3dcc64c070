#include "profile/queues.hpp"

#include "profile/values.hpp"

namespace steps::simulator {

QueueProfile readQueues(const Fields& fields) {
    fields.allowOnly({});
    return {};
}

} // namespace steps::simulator
