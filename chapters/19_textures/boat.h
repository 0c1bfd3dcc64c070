// The picture that is shown where no file is given. It is plain C, so that the twin can paint it too.
#pragma once

#include <stdint.h>
#include <string.h>

enum { boatSide = 16 };

/// Fills boatSide * boatSide pixels of sRGB red, green, blue and alpha.
static inline void paintBoat(uint8_t* pixels) {
    static const char rows[boatSide][boatSide + 1] = {
        "------------oo--", //
        "------#rr--oooo-", //
        "------#r---oooo-", //
        "------#w----oo--", //
        ".....w#ww.......", //
        ".....w#www......", //
        "....ww#wwww.....", //
        "....ww#wwwww....", //
        "...www#wwwwww...", //
        "..wwww#wwwwwww..", //
        "......#.........", //
        "==rrrrrrrrrrrr==", //
        "===rrrrrrrrrr===", //
        "~===########==~~", //
        "~~==~~~~==~~~~~~", //
        "~~~~~~~~~~~~==~~", //
    };
    static const char keys[] = "-.o#wr=~";
    static const uint8_t colors[][4] = {
        {70, 150, 230, 255},  {140, 200, 245, 255}, {255, 215, 60, 255}, {70, 40, 30, 255},
        {255, 255, 255, 255}, {220, 50, 45, 255},   {30, 120, 170, 255}, {15, 70, 130, 255},
    };
    for (int pixel = 0; pixel < boatSide * boatSide; ++pixel) {
        const char key = rows[pixel / boatSide][pixel % boatSide];
        memcpy(pixels + 4 * pixel, colors[strchr(keys, key) - keys], 4);
    }
}
