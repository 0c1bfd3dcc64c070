#version 450
#extension GL_GOOGLE_include_directive : require
#include "26_presentation/card.glsl"

const vec2 corners[3] = vec2[](vec2(-1.0, -1.0), vec2(-1.0, 3.0), vec2(3.0, -1.0));

// The position in pixels as the user sees it. gl_FragCoord would be a position in the rotated image.
layout(location = 0) out vec2 place;

// [begin turn]
void main() {
    vec2 corner = corners[gl_VertexIndex];
    place = (0.5 + 0.5 * corner) * vec2(card.size);
    // Pre-rotation is the last step before clip space. With y pointing down, each round is a quarter turn
    // clockwise.
    for (uint turn = 0; turn < card.quarterTurns; ++turn) {
        corner = vec2(-corner.y, corner.x);
    }
    gl_Position = vec4(corner, 0.0, 1.0);
}
// [end turn]
