// What C's own library lacks: pi, and fmin and fmax for whole numbers.
#pragma once

#include <stdint.h>

/// In radians.
static const double wholeTurn = 6.283185307179586;

static inline uint32_t smaller(uint32_t a, uint32_t b) {
    return a < b ? a : b;
}

static inline uint32_t larger(uint32_t a, uint32_t b) {
    return a > b ? a : b;
}
