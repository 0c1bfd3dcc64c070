#version 450
#extension GL_GOOGLE_include_directive : require
#include "45_game/game.glsl"

// [begin shader]
struct HudQuad {
    vec2 corner;
    vec2 size;
    vec4 color;
    uint cells;
};

layout(set = 1, binding = 2, std430) readonly buffer Hud { HudQuad quads[]; };

layout(location = 0) out vec2 cell;
layout(location = 1) flat out vec4 color;
layout(location = 2) flat out uint cells;

vec4 pixelToClip(vec2 pixel) {
    return vec4(2.0 * pixel / scene.pixels - 1.0, 0.0, 1.0);
}

void main() {
    HudQuad quad = quads[gl_InstanceIndex];
    vec2 corner = quadCorners[gl_VertexIndex];
    gl_Position = pixelToClip(quad.corner + corner * quad.size);
    cell = 5.0 * corner;
    color = quad.color;
    cells = quad.cells;
}
// [end shader]
