// Preloaded into the native chapters, so that their pictures can equal those of Windows byte for byte. Where
// MinGW's sinf and tanf round to the nearest float, glibc's may give its neighbor, which shows in chapter 21.
#include <math.h>

float sinf(float x) {
    return (float)sin((double)x);
}

float tanf(float x) {
    return (float)tan((double)x);
}
