#pragma once

#include <stdbool.h>
#include <stdint.h>

/// Time for animation, and the count of presented frames.
///
/// With a frame limit (--frames), frame N is drawn at (N - 1) / 60 seconds, so it is always the same picture.
typedef struct Clock {
    /// 0 means no limit.
    uint32_t frameLimit;
    uint64_t frames;
    double start;
} Clock;

Clock startClock(uint32_t frameLimit);

/// The time to draw the next frame at.
double clockSeconds(const Clock* clock);
bool clockFinished(const Clock* clock);

/// Call it once for each frame that was presented.
void tickClock(Clock* clock);

void sleepMilliseconds(uint32_t milliseconds);
