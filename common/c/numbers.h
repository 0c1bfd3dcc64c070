// C has fmin and fmax, but nothing of the kind for whole numbers.
#pragma once

#include <stdint.h>

static inline uint32_t smaller(uint32_t a, uint32_t b) {
    return a < b ? a : b;
}

static inline uint32_t larger(uint32_t a, uint32_t b) {
    return a > b ? a : b;
}
