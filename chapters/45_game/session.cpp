#include "45_game/session.hpp"

#include "45_game/rules.hpp"
#include "common/error.hpp"

#include <fmt/format.h>

#include <utility>

namespace steps::game {

bool Session::hasEnded() const {
    return replay_ && std::cmp_equal(current_.tick, replay_->ticks.size());
}

void Session::advance(double deltaSeconds, const std::function<Controls()>& readPlayer) {
    // [begin ticks]
    for (int due = clock_.advance(deltaSeconds); due > 0 && !hasEnded(); --due) {
        const Controls controls = replay_ ? replay_->ticks[current_.tick] : readPlayer();
        previous_ = current_;
        step(current_, controls);
        if (records_ && recording_.ticks.size() < mostReplayTicks) {
            recording_.ticks.push_back(controls);
            recording_.checksum = checksumOf(current_);
        }
    }
    // [end ticks]
    if (hasEnded() && replay_->checksum && *replay_->checksum != checksumOf(current_)) {
        throw Error{
            fmt::format("the replay ends with the checksum {}, but was recorded with {}. The rules or "
                        "the file have changed. Record it again, or delete its last line.",
                        checksumOf(current_), *replay_->checksum)};
    }
}

} // namespace steps::game
