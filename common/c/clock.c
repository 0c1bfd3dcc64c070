// Standard C has no steady clock, and its sleep is optional, so both come from the system.
#ifdef _WIN32
#include <windows.h>
#else
// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming): POSIX names it.
#define _POSIX_C_SOURCE 200809L
#include <time.h>
#endif

#include "common/c/clock.h"

#include <stdlib.h>

#ifdef _WIN32

static double now(void) {
    LARGE_INTEGER ticks;
    LARGE_INTEGER ticksPerSecond;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&ticksPerSecond);
    return (double)ticks.QuadPart / (double)ticksPerSecond.QuadPart;
}

void sleepMilliseconds(uint32_t milliseconds) {
    Sleep(milliseconds);
}

#else

static double now(void) {
    struct timespec moment;
    clock_gettime(CLOCK_MONOTONIC, &moment);
    return (double)moment.tv_sec + (double)moment.tv_nsec / 1e9;
}

void sleepMilliseconds(uint32_t milliseconds) {
    const struct timespec pause = {.tv_sec = milliseconds / 1000, .tv_nsec = milliseconds % 1000 * 1000000L};
    nanosleep(&pause, NULL);
}

#endif

Clock startClock(uint32_t frameLimit) {
    return (Clock){.frameLimit = frameLimit, .start = now()};
}

double clockSeconds(const Clock* clock) {
    // `vksteps simulate --frames` sets its limit from outside.
    const bool fixedStep = clock->frameLimit > 0 || getenv("VKSTEPS_FRAMES") != NULL;
    return fixedStep ? (double)clock->frames / 60 : now() - clock->start;
}

bool clockFinished(const Clock* clock) {
    return clock->frameLimit > 0 && clock->frames >= clock->frameLimit;
}

void tickClock(Clock* clock) {
    ++clock->frames;
}
