#pragma once

#include <stdint.h>

/// Amounts of light from 0 to 1, so 0.5 is half as much light as 1. This is "linear" color.
typedef struct Color {
    float red;
    float green;
    float blue;
} Color;

/// The background of most chapters.
static const Color night = {.red = 0.01f, .green = 0.012f, .blue = 0.03f};

/// A hue from the color wheel. Whole turns give the same color.
Color rainbow(double turns);

/// The byte that an sRGB image stores for an amount of light: 0.5 gives 188.
uint8_t encodeSrgb(float light);
