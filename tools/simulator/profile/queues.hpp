#pragma once

namespace steps {
struct Fields;
}

namespace steps::simulator {

struct QueueProfile {};

/// From the table [queues].
QueueProfile readQueues(const Fields& fields);

} // namespace steps::simulator
