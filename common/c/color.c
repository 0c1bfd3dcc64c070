#include "common/c/color.h"

#include "common/c/numbers.h"

#include <math.h>

static float wave(double turns, double peak) {
    const double height = 0.5 + 0.5 * cos(wholeTurn * (turns - peak));
    return (float)(height * height);
}

Color rainbow(double turns) {
    return (Color){.red = wave(turns, 0), .green = wave(turns, 1.0 / 3), .blue = wave(turns, 2.0 / 3)};
}

uint8_t encodeSrgb(float light) {
    const float x = fminf(fmaxf(light, 0), 1);
    const float encoded = x <= 0.0031308f ? 12.92f * x : 1.055f * powf(x, 1 / 2.4f) - 0.055f;
    return (uint8_t)lroundf(255 * encoded);
}
