#version 450
#extension GL_GOOGLE_include_directive : require
#include "26_presentation/card.glsl"
#include "26_presentation/encodings.glsl"

const uint srgbByFormat = 0;
const uint hdr10 = 2;
layout(constant_id = 0) const uint encoding = srgbByFormat;

layout(location = 0) in vec2 place;
layout(location = 0) out vec4 pixel;

// Returns a linear color and an alpha. The card is a grid of 16 by 12 cells. It is computed with integers, so
// that it is the same at every rotation.
vec4 cardAt(uvec2 at) {
    uvec2 cell = at * uvec2(16, 12) / card.size;
    if (at.x >= card.barColumn && at.x <= card.barColumn + card.size.x / 64) {
        return vec4(1.0);
    }
    if (cell.x == 0 || cell.x == 15 || cell.y == 0 || cell.y == 11) {
        return vec4(0.01, 0.012, 0.03, card.backgroundAlpha);
    }
    uint column = cell.x - 1;
    if (cell.y < 5) {
        // White, yellow, cyan, green, magenta, red and blue.
        uint bits = 7 - column / 2;
        return vec4(0.75 * vec3((bits >> 1) & 1, bits >> 2, bits & 1), 1.0);
    }
    if (cell.y < 7) {
        return vec4(vec3(float(column) / 13.0), 1.0);
    }
    if (cell.y < 9) {
        // From far enough away, the lines look like the gray beside them.
        return vec4(vec3(column < 7 ? float(at.y % 2) : 0.5), 1.0);
    }
    // From an eighth of white to eight times white.
    return vec4(vec3(float(1 << (column / 2)) / 8.0), 1.0);
}

// [begin main]
void main() {
    vec4 color = cardAt(uvec2(place));
    vec3 encoded = encoding == hdr10 ? encodeHdr10(color.rgb) : encodeSrgb(color.rgb);
    // A compositor usually blends the stored numbers, so those are what has to be multiplied.
    encoded *= card.premultiplies ? color.a : 1.0;
    // An sRGB format encodes whatever we write, so it has to be given a linear color.
    pixel = vec4(encoding == srgbByFormat ? decodeSrgb(encoded) : encoded, color.a);
}
// [end main]
