#version 450

layout(push_constant) uniform Postcard {
    uvec2 size;
    uvec2 imageExtent;
    uint quarterTurns;
    uint number;
} card;

const vec2 corners[3] = vec2[](vec2(-1.0, -1.0), vec2(-1.0, 3.0), vec2(3.0, -1.0));

// In pixels from the top left corner of the upright card.
layout(location = 0) out vec2 place;

void main() {
    vec2 corner = corners[gl_VertexIndex];
    place = (0.5 + 0.5 * corner) * vec2(card.size);
    for (uint turn = 0; turn < card.quarterTurns; ++turn) {
        corner = vec2(-corner.y, corner.x);
    }
    gl_Position = vec4(corner, 0.0, 1.0);
}
